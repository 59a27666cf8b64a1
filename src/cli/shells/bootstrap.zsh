#compdef bootstrap
# zsh completion for bootstrap. Save it as _bootstrap in your fpath, or load it after compinit
# with: eval "$(bootstrap --command completions zsh)"
_bootstrap() {
  local -a lines finished unfinished
  local line entry
  lines=("${(@f)$("${(Q)words[1]}" --command complete -- "${words[1,CURRENT-1]} $QIPREFIX$PREFIX" 2>/dev/null)}")
  case $lines[1] in
    files) compset -P '--*='; _files; return ;;
    folders) compset -P '--*='; _files -/; return ;;
  esac
  for line in "${(@)lines[2,-1]}"; do
    entry=${${line//:/\\:}/$'\t'/:}
    if [[ $line == *= ]]; then unfinished+=("$entry"); else finished+=("$entry"); fi
  done
  _describe bootstrap finished -- unfinished -S ''
}

if [[ $zsh_eval_context[-1] == loadautofunc ]]; then
  _bootstrap "$@"
else
  compdef _bootstrap bootstrap
fi
