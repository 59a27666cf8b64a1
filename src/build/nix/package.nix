# The release binary, behind a wrapper that names the installed specs as the default root.
{
  pkgs,
  fetch,
  bun,
  dependencies,
  setLoader,
}:
let
  root = ../../..;
  manifest = builtins.fromJSON (builtins.readFile (root + "/package.json"));

  # A checkout also holds node_modules and dist, and a change to a test should rebuild nothing.
  sources = "/(src|specs)(/.*)?|/docs(/bootstrap[.]1)?|/(package|tsconfig)[.]json|/bunfig[.]toml";
  belowRoot = path: builtins.substring (builtins.stringLength (toString root)) (-1) path;

  unpack = package: ''
    mkdir -p ${package.folder}
    tar -xzf ${fetch package} -C ${package.folder} --strip-components=1
  '';
in
pkgs.stdenvNoCC.mkDerivation {
  pname = "bootstrap";
  inherit (manifest) version;
  src = builtins.path {
    name = "bootstrap-source";
    path = root;
    filter = path: _: builtins.match sources (belowRoot path) != null;
  };
  nativeBuildInputs = [ bun ];

  buildPhase = ''
    runHook preBuild
    export HOME="$TMPDIR"
    ${builtins.concatStringsSep "" (map unpack dependencies)}
    bun --no-install src/build/compile.ts release dist/bootstrap ${bun}/libexec/bun-unpatched
    ${setLoader "dist/bootstrap"}
    runHook postBuild
  '';

  # An empty BOOTSTRAP_ROOT_DIR counts as unset, as it does in the binary.
  installPhase = ''
    runHook preInstall
    sh src/build/install.sh dist/bootstrap "$out"
    mkdir "$out/libexec" "$out/share/bootstrap"
    mv "$out/bin/bootstrap" "$out/libexec/bootstrap"
    cp -R specs "$out/share/bootstrap/specs"
    cat >"$out/bin/bootstrap" <<EOF
    #!${pkgs.runtimeShell}
    export BOOTSTRAP_ROOT_DIR="\''${BOOTSTRAP_ROOT_DIR:-$out/share/bootstrap/specs}"
    exec "$out/libexec/bootstrap" "\$@"
    EOF
    chmod 755 "$out/bin/bootstrap"
    runHook postInstall
  '';

  # Stripping would cut our program out of the binary, and patching the `#!` lines of templates
  # would put store paths into generated projects.
  dontFixup = true;

  # A binary that has lost the program is plain Bun, which also exits 0, so compare the output.
  doInstallCheck = true;
  installCheckPhase = ''
    runHook preInstallCheck
    reported=$("$out/bin/bootstrap" --version)
    if [ "$reported" != "bootstrap $version" ]; then
      echo "error: expected 'bootstrap $version' from --version, but got '$reported'" >&2
      exit 1
    fi
    runHook postInstallCheck
  '';

  meta = {
    inherit (manifest) description;
    mainProgram = "bootstrap";
  };
}
