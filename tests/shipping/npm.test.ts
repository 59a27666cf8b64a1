import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { lacks } from "../support/machine.ts";
import { REPOSITORY, sandbox } from "../support/sandbox.ts";
import { copyCheckout, pathWith } from "./checkout.ts";
import { expectIgnoresCallersConfig, expectTouchWorks, expectWholeBuiltins } from "./installed.ts";
import { installGlobally, npm, packedTarball } from "./npm.ts";

const gitUrl = (box) => `git+${pathToFileURL(copyCheckout(box))}`;

/** The first run compiles, so it is the one that is made in the folder with the traps. */
async function expectWorksWithoutBun(box, program) {
  const env = { PATH: pathWith(box), XDG_CACHE_HOME: join(box.base, "cache") };
  await expectIgnoresCallersConfig(sandbox(), { program, env });
  await expectTouchWorks(box, { program, env });
  await expectWholeBuiltins(box, { program, env });
}

describe.skipIf(lacks("npm"))("npm", () => {
  test.each([
    ["the tarball from npm pack", packedTarball],
    ["a git URL", gitUrl],
  ])("install -g of %s works with no Bun on PATH", async (_, sourceIn) => {
    const box = sandbox();
    const { program, folder } = await installGlobally(box, await sourceIn(box));
    await expectWorksWithoutBun(box, program);
    const { man } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    expect(readFileSync(join(folder, man))).toEqual(
      readFileSync(join(REPOSITORY, "docs/bootstrap.1")),
    );
  });

  test("as a project's dependency, it finds the Bun that npm hoisted", async () => {
    const box = sandbox();
    const project = join(box.base, "project");
    box.write({ "package.json": '{"private": true}' }, project);
    await npm(box, ["install", await packedTarball(box)], project);
    const buns = new Bun.Glob("**/@oven/*/bin/bun").scanSync(join(project, "node_modules"));
    expect([...buns][0]).toStartWith("@oven/");
    await expectWorksWithoutBun(box, join(project, "node_modules/.bin/bootstrap"));
  });
});
