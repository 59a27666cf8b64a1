# bash completion for bootstrap. Load it with: eval "$(bootstrap --command completions bash)"
# shellcheck shell=bash
_bootstrap() {
  local line=${COMP_LINE:0:COMP_POINT} typed=${2-${COMP_WORDS[COMP_CWORD]}} kind word candidate
  [[ -n $line ]] || line=${COMP_WORDS[*]:0:COMP_CWORD+1}
  # bash ends a word at = and :, and replaces only the part after them.
  word=${line##*[[:space:]]}
  local kept=${word%"$typed"}
  kept=${kept//[\"\']/}
  COMPREPLY=()
  {
    read -r kind
    while IFS=$'\t' read -r candidate _; do
      [[ $candidate != *= ]] || compopt -o nospace 2>/dev/null
      candidate=${candidate#"$kept"}
      [[ $word == *[\"\']* || -z $candidate ]] || printf -v candidate %q "$candidate"
      COMPREPLY+=("$candidate")
    done
  } < <("${1:-bootstrap}" --command complete -- "$line" 2>/dev/null)
  case $kind in
    files) compopt -o default 2>/dev/null ;;
    folders) compopt -o dirnames 2>/dev/null ;;
  esac
  return 0
}
complete -F _bootstrap bootstrap
