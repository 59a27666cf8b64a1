#!/bin/sh
# Runs a command with every test sandbox on a file system that ignores case, as macOS does.
set -eu

if [ $# -eq 0 ]; then
  echo "usage: $0 COMMAND..." >&2
  exit 2
fi

work=$(mktemp -d "${TMPDIR:-/tmp}/bootstrap-casefold-XXXXXX")

clean_up() {
  # Lazily, because a process that the command left behind may still be inside.
  if mountpoint -q "$work/mount"; then
    if [ "$(id -u)" -eq 0 ]; then umount -l "$work/mount"; else fusermount -uz "$work/mount"; fi
  fi
  chmod -R u+rwX "$work"
  rm -rf "$work"
}
trap clean_up EXIT
trap 'exit 129' HUP
trap 'exit 130' INT
trap 'exit 143' TERM

# Some tests run the binary as another user.
chmod 755 "$work"
mkdir -m 755 "$work/backing" "$work/mount"
/usr/bin/python3 "$(dirname "$0")/casefold.py" "$work/backing" "$work/mount"
BOOTSTRAP_TEST_PROJECTS=$work/mount "$@"
