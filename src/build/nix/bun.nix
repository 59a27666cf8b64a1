# The pinned Bun, which nixpkgs does not have.
{
  pkgs,
  fetch,
  package,
}:
let
  inherit (pkgs.stdenv.hostPlatform) isLinux;
  # Bun copies itself into what it compiles, so bootstrap gets this loader with no patch of its own.
  useNixLoader = ''
    patchelf --set-interpreter ${pkgs.stdenv.cc.bintools.dynamicLinker} "$out/bin/bun"
  '';
in
pkgs.stdenvNoCC.mkDerivation {
  pname = "bun";
  inherit (package) version;
  nativeBuildInputs = if isLinux then [ pkgs.patchelf ] else [ ];

  buildCommand = ''
    tar -xzf ${fetch package} package/bin/bun
    install -D -m 755 package/bin/bun "$out/bin/bun"
    ${if isLinux then useNixLoader else ""}
  '';
}
