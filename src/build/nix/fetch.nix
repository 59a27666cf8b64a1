# The tarball of a package in bun.lock. The lock has no addresses, so npm finds it.
pkgs:
{ id, hash, ... }:
pkgs.stdenvNoCC.mkDerivation {
  name = "${builtins.replaceStrings [ "@" "/" ] [ "-" "-" ] "npm-${id}"}.tgz";
  packageId = id;
  nativeBuildInputs = [
    pkgs.cacert
    pkgs.nodejs
  ];

  outputHashMode = "flat";
  outputHashAlgo = "sha512";
  outputHash = hash;
  # The hash fixes the content, so the download may use the machine's proxy and registry.
  impureEnvVars = [
    "http_proxy"
    "https_proxy"
    "no_proxy"
    "npm_config_registry"
    "NIX_SSL_CERT_FILE"
  ];

  buildCommand = ''
    export HOME="$TMPDIR" NODE_EXTRA_CA_CERTS="$NIX_SSL_CERT_FILE"
    npm pack --loglevel=error --no-update-notifier "$packageId"
    mv ./*.tgz "$out"
  '';
}
