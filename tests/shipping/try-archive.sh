#!/bin/sh
# Unpacks a release archive for this machine, and generates two projects with its binary.
# It needs only a POSIX shell and tar, so the release workflow can run it on a bare system.
set -eu
archive=${1:?usage: try-archive.sh ARCHIVE}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tar -xzf "$archive" -C "$work" --strip-components=1
cd "$work"
export HOME="$work"
unset BOOTSTRAP_ROOT_DIR XDG_CACHE_HOME XDG_STATE_HOME

if [ "$(uname)" = Darwin ]; then codesign --verify --strict bin/bootstrap; fi

# A binary that has lost the program is plain Bun, which also exits 0, so compare the output.
version=$(bin/bootstrap --version)
case ${archive##*/} in
  "bootstrap-${version#bootstrap }-"*) ;;
  *) echo "error: the binary in $archive reports the version '$version'" >&2 && exit 1 ;;
esac

echo hello.txt | bin/bootstrap touch
test -f hello.txt
bin/bootstrap rust --no-input --out demo --set git=no
grep -q 'name = "demo"' demo/Cargo.toml
echo "$version works on $(uname -sm)"
