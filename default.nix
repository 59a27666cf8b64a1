# The flake's outputs for a Nix without flakes, from the nixpkgs that flake.lock pins.
let
  pin = (builtins.fromJSON (builtins.readFile ./flake.lock)).nodes.nixpkgs.locked;
  nixpkgs = builtins.fetchTarball {
    url = "https://github.com/${pin.owner}/${pin.repo}/archive/${pin.rev}.tar.gz";
    sha256 = pin.narHash;
  };
in
import ./src/build/nix/outputs.nix (
  system:
  import nixpkgs {
    inherit system;
    config = { };
    overlays = [ ];
  }
)
