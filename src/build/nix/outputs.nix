# The outputs of both flake.nix and default.nix. `pkgsFor` maps a system to its nixpkgs.
pkgsFor:
let
  # nixpkgs has dropped x86_64-darwin.
  bunPackages = {
    x86_64-linux = "@oven/bun-linux-x64";
    aarch64-linux = "@oven/bun-linux-aarch64";
    aarch64-darwin = "@oven/bun-darwin-aarch64";
  };
  lock = import ./lock.nix (builtins.readFile ../../../bun.lock);

  outputsFor =
    system: bunPackage:
    let
      pkgs = pkgsFor system;
      fetch = import ./fetch.nix pkgs;
      setLoader = import ./set-loader.nix pkgs;
      bun = import ./bun.nix {
        inherit pkgs fetch setLoader;
        package = lock.package [ bunPackage ];
      };
      bootstrap = import ./package.nix {
        inherit pkgs fetch bun;
        inherit setLoader;
        inherit (lock) dependencies;
      };
    in
    {
      packages = bootstrap;
      apps = {
        type = "app";
        program = "${bootstrap}/bin/bootstrap";
      };
      checks = import ./check.nix { inherit pkgs bootstrap; };
      devShells = pkgs.mkShell {
        packages = [
          bun
          pkgs.git
          pkgs.gnumake
          pkgs.nodejs
        ];
      };
    };

  bySystem = builtins.mapAttrs outputsFor bunPackages;
  defaults = kind: builtins.mapAttrs (_: outputs: { default = outputs.${kind}; }) bySystem;
in
{
  packages = defaults "packages";
  apps = defaults "apps";
  checks = defaults "checks";
  devShells = defaults "devShells";
}
