# shellcheck shell=bash disable=SC2154 # Nix sets the derivation's attributes as variables.
# The phases of nixpkgs' generic builder, with the two fix-ups that would damage our package.
set -euo pipefail

PATH=$stdenv/bin
for input in ${nativeBuildInputs-}; do PATH=$input/bin:$PATH; done
export PATH

runHook() {
  eval "${!1-}"
}

fixUp() {
  local file
  while IFS= read -r -d '' file; do
    case $(head -c 4 "$file") in
      ?ELF) [ -n "${dontStrip-}" ] || strip -S "$file" ;;
      '#!'*) [ -n "${dontPatchShebangs-}" ] || sed -i "1s|^#!/bin/sh|#!$stdenv/bin/sh|" "$file" ;;
    esac
  done < <(find "$out" -type f -perm -100 -print0)
}

if [ -n "${buildCommand-}" ]; then
  eval "$buildCommand"
  exit
fi

cp -R "$src" source
chmod -R u+w source
cd source
eval "$buildPhase"
eval "$installPhase"
[ -n "${dontFixup-}" ] || fixUp
[ -z "${doInstallCheck-}" ] || eval "$installCheckPhase"
