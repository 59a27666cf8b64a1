# The pinned Bun, which nixpkgs does not have. bin/bun runs under Nix. libexec/bun-unpatched is
# the runtime to embed a program in, because `--trim` cannot shrink a patched executable.
{
  pkgs,
  fetch,
  package,
  setLoader,
}:
pkgs.stdenvNoCC.mkDerivation {
  pname = "bun";
  inherit (package) version;

  buildCommand = ''
    tar -xzf ${fetch package} package/bin/bun
    install -D -m 755 package/bin/bun "$out/bin/bun"
    install -D -m 755 package/bin/bun "$out/libexec/bun-unpatched"
    ${setLoader "$out/bin/bun"}
  '';
}
