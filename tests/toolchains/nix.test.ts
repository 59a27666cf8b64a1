import { expect, test } from "bun:test";
import { lacks } from "../support/machine.ts";
import { AWKWARD, generate, PROJECT_SPECS } from "./project.ts";

const NIX = "nix-instantiate --store dummy:// --option substituters ''";

test.skipIf(lacks("nix-instantiate")).each(PROJECT_SPECS)(
  "the flake of %s parses, and holds the description as typed",
  async (spec) => {
    const project = await generate(spec, { description: AWKWARD });
    await project.sh(`${NIX} --parse flake.nix`, { stdout: ["devShells", "mkShell"] });
    const { stdout } = await project.sh(`${NIX} --eval --json --attr description flake.nix`);
    expect(JSON.parse(stdout)).toBe(AWKWARD);
  },
);
