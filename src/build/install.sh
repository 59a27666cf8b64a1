#!/bin/sh
# Installs BINARY under PREFIX, with the man page and the completions.
set -eu
binary=$1
prefix=$2
source=$(dirname "$0")/..
# Every user must be able to enter the folders that this makes.
umask 022

put() {
  mkdir -p "$(dirname "$prefix/$3")"
  install -m "$1" "$2" "$prefix/$3"
}

put 755 "$binary" bin/bootstrap
put 644 "$source/../docs/bootstrap.1" share/man/man1/bootstrap.1
put 644 "$source/cli/shells/bootstrap.bash" share/bash-completion/completions/bootstrap
put 644 "$source/cli/shells/bootstrap.zsh" share/zsh/site-functions/_bootstrap
put 644 "$source/cli/shells/bootstrap.fish" share/fish/vendor_completions.d/bootstrap.fish
