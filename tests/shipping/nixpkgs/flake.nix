{
  description = "A stand-in for nixpkgs, made of the host's tools";

  outputs =
    { self }:
    {
      legacyPackages = builtins.mapAttrs (system: _: import ./. { inherit system; }) {
        x86_64-linux = null;
        aarch64-linux = null;
        aarch64-darwin = null;
      };
    };
}
