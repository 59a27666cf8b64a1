# fish completion for bootstrap. Load it with: bootstrap --command completions fish | source
function __bootstrap_complete
    set -l program (commandline --current-process --tokenize)[1]
    set -l line (commandline --current-process --cut-at-cursor | string collect)
    set -l typed (commandline --current-token --cut-at-cursor)
    set -l lines ($program --command complete -- "$line" 2>/dev/null)
    switch "$lines[1]"
        case files
            __fish_complete_path "$typed"
        case folders
            __fish_complete_directories "$typed"
        case words
            string join \n -- $lines[2..-1]
    end
end

complete --command bootstrap --no-files --arguments '(__bootstrap_complete)'
