import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { dependencies, devDependencies } from "../../package.json";
import { isLinux, lacks } from "../support/machine.ts";
import { Sandbox, sandbox } from "../support/sandbox.ts";
import { readTree, sh } from "../support/tree.ts";
import {
  expectIgnoresCallersConfig,
  expectManualAndCompletions,
  expectTouchWorks,
  expectUpdateMerges,
  expectWholeBuiltins,
  SPECS,
  VERSION_LINE,
} from "./installed.ts";
import { loaderOf, OfflineNix, SYSTEM } from "./nix.ts";

const BUNS = {
  "aarch64-darwin": "@oven/bun-darwin-aarch64",
  "aarch64-linux": "@oven/bun-linux-aarch64",
  "x86_64-linux": "@oven/bun-linux-x64",
};

describe.skipIf(!isLinux || lacks("nix", "npm", "patchelf", "strip"))("Nix", () => {
  let site = null;
  let nix = null;
  let out = null;
  let program = null;

  beforeAll(async () => {
    site = new Sandbox();
    nix = new OfflineNix(site);
    out = await nix.build("default");
    program = join(out, "bin/bootstrap");
  });
  afterAll(() => site.remove());

  test("the package works, with the loader from the store", async () => {
    const box = sandbox();
    await expectTouchWorks(box, { program });
    await expectWholeBuiltins(box, { program });
    await expectIgnoresCallersConfig(sandbox(), { program });
    expect(loaderOf(join(out, "libexec/bootstrap"))).toStartWith(nix.store);
    await expectUpdateMerges(sandbox(), { program });
  });

  test("the binary is trimmed, and the package does not depend on Bun", async () => {
    expect(statSync(join(out, "libexec/bootstrap")).size).toBeLessThan(70e6);
    const closure = await nix.run(["path-info", "--recursive", out]);
    expect(closure).toContain(out);
    expect(closure).not.toContain(`-bun-${Bun.version}`);
  });

  test("it comes with the specs unchanged, the man page and the completions", () => {
    expect(readTree(join(out, "share/bootstrap/specs"))).toEqual(readTree(SPECS));
    expectManualAndCompletions(out);
  });

  test.each([
    ["unset", undefined],
    ["empty", ""],
  ])("the installed specs are the root if BOOTSTRAP_ROOT_DIR is %s", async (_, value) => {
    await sandbox().fails(["absent"], [`in ${out}/share/bootstrap/specs`], {
      program,
      env: { BOOTSTRAP_ROOT_DIR: value },
    });
  });

  test("the user's BOOTSTRAP_ROOT_DIR wins", async () => {
    const box = sandbox().spec("touch", { runner: sh("echo mine") });
    await box.expect(["touch"], { program, stdout: "mine\n" });
  });

  test("nix run starts the app", async () => {
    expect(await nix.flake(["run"], "", ["--", "--version"])).toBe(VERSION_LINE);
  });

  test("nix flake check passes, and its check has run touch", async () => {
    await nix.flake(["flake", "check"]);
    const result = await nix.flake(["eval"], `checks.${SYSTEM}.default.outPath`, ["--raw"]);
    expect(existsSync(result)).toBe(true);
  });

  test("the development shell has the pinned Bun, and what make needs", async () => {
    const PATH = readFileSync(await nix.build(`devShells.${SYSTEM}.default`), "utf8").trim();
    const script = "bun --version && command -v make git npm";
    await sandbox().expect(["-c", script], {
      program: "bash",
      env: { PATH },
      stdout: [`${Bun.version}\n`, "/make\n", "/git\n", "/npm\n"],
    });
  });

  test("x86_64-darwin is left out", async () => {
    const systems = await nix.flake(["eval"], "packages", [
      "--json",
      "--apply",
      "builtins.attrNames",
    ]);
    expect(JSON.parse(systems)).toEqual(Object.keys(BUNS));
  });

  test.each(Object.entries(BUNS))("%s fetches only %s and our imports", async (system, bun) => {
    const shown = await nix.flake(["show-derivation", "-r"], `packages.${system}.default`);
    const fetched = Object.values(JSON.parse(shown)).filter(({ env }) => env.outputHash);
    const names = fetched.map(({ env }) => env.packageId.replace(/@[^@]+$/, ""));
    expect(names).toEqual(expect.arrayContaining(Object.keys(dependencies)));
    expect(names.filter((name) => name.startsWith("@oven/"))).toEqual([bun]);
    expect(names.filter((name) => name in devDependencies)).toEqual([]);
    const { packages } = Bun.JSONC.parse(nix.read("bun.lock"));
    expect(fetched.map(({ env }) => env.outputHash)).toEqual(
      names.map((name) => packages[name][3]),
    );
  });

  test("default.nix gives the same package, from the nixpkgs of flake.lock", async () => {
    const { rev, narHash } = JSON.parse(nix.read("flake.lock")).nodes.nixpkgs.locked;
    const expression = `
      let
        inherit (builtins) getEnv;
        fetchTarball = { url, sha256 }:
          assert url == getEnv "URL" && sha256 == getEnv "HASH";
          /. + getEnv "STAND_IN";
        outputs = scopedImport { builtins = builtins // { inherit fetchTarball; }; } (/. + getEnv "SOURCE");
      in outputs.packages.\${builtins.currentSystem}.default.outPath`;
    // What git ignores is in a checkout too, and must not reach the build.
    site.write({ "node_modules/stray": "", "dist/stray": "" }, nix.checkout);
    const env = {
      URL: `https://github.com/NixOS/nixpkgs/archive/${rev}.tar.gz`,
      HASH: narHash,
      STAND_IN: nix.standIn,
      SOURCE: nix.checkout,
    };
    expect(await nix.evaluate(expression, env)).toBe(out);
  });

  test("a dependency that bun.lock nests is unpacked where its parent finds it", async () => {
    const LOCK = `{
      "workspaces": { "": { "dependencies": { "@s/a": "1", "b": "1", }, }, },
      "packages": {
        "@s/a": ["@s/a@1", "", { "dependencies": { "b": "2" } }, "hash of a"],
        "@s/a/b": ["b@2", "", { "dependencies": { "c": "1" } }, "hash of new b"],
        "b": ["b@1", "", {}, "hash of old b"],
        "c": ["c@1", "", {}, "hash of c"],
        "unused": ["unused@1", "", {}, "hash of unused"],
      }
    }`;
    const expression = 'with builtins; (import (getEnv "READER") (getEnv "LOCK")).dependencies';
    const READER = join(nix.checkout, "src/build/nix/lock.nix");
    const found = await nix.evaluate(expression, { READER, LOCK });
    expect(Object.fromEntries(found.map(({ folder, id }) => [folder, id]))).toEqual({
      "node_modules/@s/a": "@s/a@1",
      "node_modules/@s/a/node_modules/b": "b@2",
      "node_modules/b": "b@1",
      "node_modules/c": "c@1",
    });
  });

  test("the install check refuses a binary that is plain Bun", async () => {
    const compile = "src/build/compile.ts";
    const original = nix.read(compile);
    const bare = "await Bun.write(process.argv[3], Bun.file(process.execPath));";
    site.write({ [compile]: bare }, nix.checkout);
    try {
      const rest = ["--no-link", "--print-build-logs"];
      await nix.flake(["build"], "default", rest, { code: 1, stderr: ["expected", Bun.version] });
    } finally {
      site.write({ [compile]: original }, nix.checkout);
    }
  });
});
