import { expect, test } from "bun:test";
import { lacks } from "../support/machine.ts";
import { AWKWARD, CONTROLS, generate } from "./project.ts";

const NIX = "nix-instantiate --store dummy:// --option substituters '' --eval --strict --json";

// Stands in for nixpkgs, which cannot be had offline. Each builder returns its arguments.
const OUTPUTS = `
let
  flake = import ./flake.nix;
  keep = arguments: arguments;
  named = names: builtins.listToAttrs (map (name: { inherit name; value = name; }) names);
  pkgs = named [
    "cargo" "clang-tools" "clippy" "cmake" "go" "gopls" "jq" "makeWrapper" "nodejs" "poetry"
    "postgresql" "python3" "ruby" "ruff" "rustc" "rustfmt" "uv"
  ] // {
    mkShell = keep;
    stdenv.mkDerivation = keep;
    buildGoModule = keep;
    buildNpmPackage = keep;
    importNpmLock = { __functor = _: _: "dependencies"; npmConfigHook = "hook"; };
    beamPackages = { elixir = "elixir"; mixRelease = keep; };
    rustPlatform.buildRustPackage = arguments:
      assert builtins.pathExists arguments.cargoLock.lockFile; arguments // { cargoLock = null; };
    python3Packages = named [ "poetry-core" "pytestCheckHook" "setuptools" "unittestCheckHook" ]
      // { buildPythonPackage = keep; };
    lib.importJSON = path: builtins.fromJSON (builtins.readFile path);
    lib.importTOML = path: builtins.fromTOML (builtins.readFile path);
  };
  nixpkgs.legacyPackages.x86_64-linux = pkgs;
  nixpkgs.lib.genAttrs = names: make: builtins.mapAttrs (name: _: make name) (named names);
  outputs = flake.outputs { inherit nixpkgs; };
in
{
  inherit (flake) description;
  shell = outputs.devShells.x86_64-linux.default.packages;
  package = removeAttrs (outputs.packages.x86_64-linux.default or { }) [ "src" ];
}`;

test.skipIf(lacks("nix-instantiate")).each([
  ["clang", { tool: "cmake", pname: "my-app-2" }],
  ["flake", { tool: "jq", answers: { packages: "jq" } }],
  ["go", { tool: "go", pname: "my-app-2" }],
  ["jekyll", { tool: "ruby" }],
  ["mix", { tool: "elixir", pname: "my_app_2" }],
  ["nodejs", { tool: "nodejs", pname: "tool", answers: { name: "@team/tool" } }],
  ["poetry", { tool: "ruff", pname: "my-app-2" }],
  ["postgres", { tool: "postgresql" }],
  ["python", { tool: "uv", pname: "my-app-2" }],
  ["rust", { tool: "rustfmt", pname: "my-app-2" }],
])(
  "the flake of %s evaluates, and holds the description as typed",
  async (spec, { tool, pname, answers }) => {
    const description = CONTROLS + AWKWARD;
    const project = await generate(spec, { description, ...answers });
    project.write({ "outputs.nix": OUTPUTS });
    const result = JSON.parse((await project.sh(`${NIX} outputs.nix`)).stdout);
    expect(result.description).toBe(description);
    expect(result.shell).toContain(tool);
    expect(result.package).toEqual(
      pname ? expect.objectContaining({ pname, version: "0.1.0" }) : {},
    );
  },
);
