# The few attributes of nixpkgs that our Nix files use. The test writes host.json beside this file.
{ system, ... }:
let
  host = builtins.fromJSON (builtins.readFile ./host.json);

  # A tool is on a build's PATH only if the build asks for it.
  tool = name: "${host.tools}/${name}";

  mkDerivation =
    attributes:
    derivation (
      {
        inherit system;
        name = "${attributes.pname}-${attributes.version}";
        builder = "${tool "stdenv"}/bin/bash";
        args = [ ./stdenv.sh ];
        stdenv = tool "stdenv";
      }
      // removeAttrs attributes [ "meta" ]
    )
    // {
      meta = attributes.meta or { };
    };

  # A loader at a store path, as on NixOS, so that patching it in is a real change.
  libc = mkDerivation {
    name = "libc";
    inherit (host) loader;
    buildCommand = ''install -D "$loader" "$out/lib/ld.so"'';
  };
in
{
  stdenvNoCC = { inherit mkDerivation; };
  stdenv = {
    hostPlatform.isLinux = builtins.match ".*-linux" system != null;
    cc.bintools.dynamicLinker = "${libc}/lib/ld.so";
  };
  mkShell =
    { packages }:
    mkDerivation {
      name = "shell";
      nativeBuildInputs = packages;
      buildCommand = ''echo "$PATH" >"$out"'';
    };
  runtimeShell = "${tool "stdenv"}/bin/bash";
  cacert = tool "cacert";
  git = tool "git";
  gnumake = tool "gnumake";
  nodejs = tool "nodejs";
  patchelf = tool "patchelf";
}
