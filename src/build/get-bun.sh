#!/bin/sh
# Puts the pinned Bun at FOLDER/bun, from its npm package, using npm or any other Bun.
set -eu
version=$1
folder=$2

if [ "$(bun --version 2>/dev/null)" = "$version" ]; then
  mkdir -p "$folder"
  # What is on PATH may be a version manager's shim, which can switch to another Bun later.
  ln -sf "$(bun --print process.execPath)" "$folder/bun"
  exit
fi

rm -rf "$folder"
mkdir -p "$folder"
cd "$folder"
printf '{"private": true, "dependencies": {"bun": "%s"}}\n' "$version" >package.json
if command -v npm >/dev/null; then
  npm install --ignore-scripts --no-audit --no-fund --no-package-lock --loglevel=error
elif command -v bun >/dev/null; then
  bun install --ignore-scripts
else
  echo "error: building needs npm or Bun, and neither is on PATH. Install one of them." >&2
  exit 1
fi

# The package brings a build for each C library; the right one is the one that starts.
for candidate in node_modules/@oven/bun-*/bin/bun; do
  if [ "$("$candidate" --version 2>/dev/null)" = "$version" ]; then
    ln -s "$candidate" bun
    exit
  fi
done
echo "error: Bun $version has no build that runs on this machine." >&2
exit 1
