{
  description = "Make your own npm init: any executable is a project generator";

  inputs.nixpkgs.url = "github:NixOS/nixpkgs/nixos-unstable";

  outputs =
    { self, nixpkgs }:
    import ./src/build/nix/outputs.nix (system: nixpkgs.legacyPackages.${system});
}
