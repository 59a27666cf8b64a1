# For `nix flake check`: checks each installed spec with the installed command, and runs one.
{ pkgs, bootstrap }:
pkgs.stdenvNoCC.mkDerivation {
  name = "bootstrap-check";
  nativeBuildInputs = [ bootstrap ];

  buildCommand = ''
    export HOME="$TMPDIR"
    for spec in ${bootstrap}/share/bootstrap/specs/*; do
      bootstrap check "$spec"
    done
    echo hello-world.txt | bootstrap touch | grep -F "Creating hello-world.txt"
    mv hello-world.txt "$out"
  '';
}
