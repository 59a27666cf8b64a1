# The shell command that makes an executable use Nix's dynamic loader. macOS needs none.
pkgs: executable:
if pkgs.stdenv.hostPlatform.isLinux then
  ''
    ${pkgs.patchelf}/bin/patchelf \
      --set-interpreter ${pkgs.stdenv.cc.bintools.dynamicLinker} "${executable}"
  ''
else
  ""
