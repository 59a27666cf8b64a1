#!/bin/sh
# The `bootstrap` of the npm package. It compiles the release binary once, and then executes it.
# Bun never runs in the caller's folder, where it would load .env and bunfig.toml.

fail() {
  printf 'error: %s\n%s\n' "$1" "$2" >&2
  exit 1
}

# npm reaches this file through symlinks, and not every readlink has -f.
enter_package() {
  self=$0
  while :; do
    case $self in */*) cd -P -- "${self%/*}/" || return ;; esac
    [ -L "${self##*/}" ] || break
    self=$(readlink "./${self##*/}")
  done
  cd -P ../.. && [ -f src/build/compile.ts ]
}

# This and content_key run on every start, so they start as few programs as they can.
manifest_value() {
  while IFS='"' read -r _ key _ value _; do
    if [ "$key" = "$1" ]; then printf '%s\n' "$value" && return; fi
  done <package.json
}

# Nearest first: a package manager may nest our dependencies, or hoist them to any folder above.
installed_buns() {
  above=$PWD
  while :; do
    for bun in "$above"/node_modules/@oven/bun-*/bin/bun; do
      if [ -f "$bun" ]; then printf '%s\n' "$bun"; fi
    done
    [ -n "$above" ] || break
    above=${above%/*}
  done
}

# Machines of different kinds may share a cache, so the Buns' platforms count as content.
content_key() {
  sum=$({
    installed_buns | while IFS= read -r bun; do printf '%s\n' "${bun##*/@oven/}"; done
    find package.json src specs -type f -exec cksum {} + -perm -100 -print
  } | cksum)
  printf '%s\n' "${sum%% *}"
}

# The binary's own rule: a relative path counts as unset.
user_cache() {
  case ${XDG_CACHE_HOME-} in /*) printf '%s\n' "$XDG_CACHE_HOME/bootstrap/npm" && return ;; esac
  case ${HOME-} in /*) printf '%s\n' "$HOME/.cache/bootstrap/npm" && return ;; esac
  return 1
}

# Another user could create this folder first, so use it only if we own it and others cannot write.
temporary_cache() {
  case ${TMPDIR-} in /*) parent=$TMPDIR ;; *) parent=/tmp ;; esac
  user=$(id -u)
  folder=$parent/bootstrap-npm-$user
  mkdir -m 700 "$folder" 2>/dev/null
  find "$folder" -prune -type d -user "$user" ! -perm -020 ! -perm -002 2>/dev/null | grep .
}

# Settings such as BUN_OPTIONS and NODE_ENV would change a binary that all later runs share.
isolated() {
  env -i HOME="$work" TMPDIR="$work" LD_LIBRARY_PATH="${LD_LIBRARY_PATH-}" "$@"
}

# There may be a build for each C library; the right one is the one that starts.
working_bun() {
  installed_buns | while IFS= read -r bun; do
    if [ "$(isolated "$bun" --version 2>/dev/null </dev/null)" = "$1" ]; then
      printf '%s\n' "$bun"
      break
    fi
  done | grep .
}

# The lock only saves work: a rename publishes the binary, so two builds at once do no harm.
await_other_build() {
  if ln -s "$$" "$binary.lock" 2>/dev/null; then return; fi
  seconds_left=120
  while [ "$seconds_left" -gt 0 ] && kill -0 "$(readlink "$binary.lock")" 2>/dev/null; do
    sleep 1
    seconds_left=$((seconds_left - 1))
  done
}

compile() {
  pinned=$(manifest_value @oven/bun-linux-x64)
  bun=$(working_bun "$pinned") ||
    fail "no Bun $pinned that starts on this machine was installed with $PWD" \
      "Install it again with its optional dependencies. On Alpine, also add libstdc++."
  if [ -t 2 ]; then echo "Compiling bootstrap. Later runs will start at once." >&2; fi
  log=$(isolated "$bun" --no-install src/build/compile.ts release "$work/bootstrap" 2>&1) ||
    fail "could not compile bootstrap in $cache" "$log"
  mv -f "$work/bootstrap" "$binary" || exit
  # Remove the binaries of earlier versions, and the leftovers of killed builds.
  find "$cache/." ! -name . -prune -mtime +30 -exec rm -rf {} + 2>/dev/null
}

# Prints the path of the binary in the folder $1, or fails if that cannot hold one.
binary_in() {
  cache=$1
  binary=$cache/$name
  if [ ! -x "$binary" ]; then
    (umask 077 && mkdir -p "$cache") 2>/dev/null || return
    work=$(mktemp -d "$cache/build-XXXXXX" 2>/dev/null) || return
    # Nothing counts as executable on a file system that is mounted noexec.
    if ! { touch "$work/probe" && chmod +x "$work/probe" && [ -x "$work/probe" ]; }; then
      rm -rf "$work"
      return 1
    fi
    trap 'rm -rf "$work" "$binary.lock"' EXIT
    trap 'exit 1' HUP INT TERM
    await_other_build
    [ -x "$binary" ] || compile
  fi
  printf '%s\n' "$binary"
}

locate_binary() {
  PATH=/usr/bin:/bin:$PATH
  unset CDPATH
  enter_package || fail "$0 is not inside its npm package" "Install the package again."
  name=bootstrap-$(manifest_value version)-$(content_key)
  if chosen=$(user_cache) && binary_in "$chosen"; then return; fi
  if chosen=$(temporary_cache) && binary_in "$chosen"; then return; fi
  fail "there is no folder to compile bootstrap into" \
    "Set XDG_CACHE_HOME to a folder of your own that programs can be run from."
}

# All of that runs in a subshell: a variable set out here could overwrite one meant for the runner.
set -- "$(locate_binary </dev/null)" "$@"
[ -n "$1" ] || exit 1
exec "$@"
