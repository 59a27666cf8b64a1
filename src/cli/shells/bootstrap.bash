# bash completion for bootstrap. Load it with: eval "$(bootstrap --command completions bash)"
# It must also work in bash 3.2, which macOS ships.
# shellcheck shell=bash

# bash 3.2 has no compopt, so it cannot change the completion options after Tab is pressed.
_bootstrap_has_compopt() {
  type compopt >/dev/null 2>&1
}

# Adds the candidate $1 to COMPREPLY. $2 is the open quote of the word being completed, if any.
_bootstrap_add() {
  local candidate=$1 home=
  if [[ -z $2 && -n $candidate ]]; then
    if [[ $candidate == \~/?* ]]; then home=\~/ candidate=${candidate#??}; fi
    printf -v candidate %q "$candidate"
    _bootstrap_has_compopt || [[ $1 == *[=/] ]] || candidate+=' '
  fi
  COMPREPLY+=("$home$candidate")
}

# Completes $2 as a path. $1 is "files" or "folders", and $3 is the open quote, if any.
_bootstrap_paths() {
  local action=file option=default prefix=$2 path
  if [[ $1 == folders ]]; then action=directory option=dirnames; fi
  if _bootstrap_has_compopt; then
    compopt -o "$option" 2>/dev/null
    return
  fi
  # Without -r, read removes the backslashes that the user typed.
  # shellcheck disable=SC2162
  [[ -n $3 ]] || IFS= read prefix <<<"$2"
  while IFS= read -r path; do
    if [[ -d $path || ($path == \~/* && -d $HOME/${path#??}) ]]; then path+=/; fi
    _bootstrap_add "$path" "$3"
  done < <(compgen -A "$action" -- "$prefix")
}

_bootstrap() {
  local line=${COMP_LINE:0:COMP_POINT} typed=${2-${COMP_WORDS[COMP_CWORD]}} kind candidate
  [[ -n $line ]] || line=${COMP_WORDS[*]:0:COMP_CWORD+1}
  # bash splits a word at =, : and an open quote, and replaces only the last part.
  local kept=${line%"$typed"} quotes=\"\' quote
  kept=${kept##*[[:space:]]}
  quote=${kept//[^$quotes]/}
  kept=${kept//[$quotes]/}
  COMPREPLY=()
  {
    read -r kind
    while IFS=$'\t' read -r candidate _; do
      [[ $candidate != *= ]] || compopt -o nospace 2>/dev/null
      _bootstrap_add "${candidate#"$kept"}" "$quote"
    done
  } < <("${1:-bootstrap}" --command complete -- "$line" 2>/dev/null)
  case $kind in files | folders) _bootstrap_paths "$kind" "$typed" "$quote" ;; esac
  return 0
}

if _bootstrap_has_compopt; then
  complete -F _bootstrap bootstrap
else
  # _bootstrap_add appends the space itself, to the candidates that are finished words.
  complete -o nospace -F _bootstrap bootstrap
fi
