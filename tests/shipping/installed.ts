// Checks for an installed bootstrap, however it was installed. `how` holds options for the sandbox.
import { expect } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../package.json";
import { line, REPOSITORY, showing } from "../support/sandbox.ts";
import { readTree } from "../support/tree.ts";

export const VERSION_LINE = `bootstrap ${version}\n`;
export const SPECS = join(REPOSITORY, "specs");

const COMPANIONS = {
  "share/man/man1/bootstrap.1": "docs/bootstrap.1",
  "share/bash-completion/completions/bootstrap": "src/cli/shells/bootstrap.bash",
  "share/zsh/site-functions/_bootstrap": "src/cli/shells/bootstrap.zsh",
  "share/fish/vendor_completions.d/bootstrap.fish": "src/cli/shells/bootstrap.fish",
};

export const INSTALLED_FILES = ["bin/bootstrap", ...Object.keys(COMPANIONS)].sort();

export function expectManualAndCompletions(prefix) {
  for (const [installed, source] of Object.entries(COMPANIONS)) {
    expect(readFileSync(join(prefix, installed), "utf8")).toBe(
      readFileSync(join(REPOSITORY, source), "utf8"),
    );
  }
}

export async function expectTouchWorks(box, how) {
  await box.expect(["--version"], { ...how, stdout: VERSION_LINE });
  await box.expect(["touch"], {
    ...how,
    stdin: "it's here.txt\n",
    stdout: "What file should I create for you? Creating it's here.txt\n",
  });
  expect(box.tree()).toEqual({ "it's here.txt": "" });
}

export async function expectWholeBuiltins(box, how) {
  const { stdout } = await box.ok(["list", "--json", "--root=builtin:"], how);
  const names = readdirSync(SPECS).sort();
  const { listed, hidden } = Object.groupBy(names, (name) =>
    name.startsWith("_") ? "hidden" : "listed",
  );
  expect(JSON.parse(stdout).map(({ name }) => name)).toEqual(listed);
  // A spec is unpacked when it is first read, and `list` does not read the hidden ones.
  for (const name of hidden) await box.ok([`builtin:${name}`, "--help"], how);
  const cache = join(how.env?.XDG_CACHE_HOME ?? join(box.home, ".cache"), "bootstrap/builtin");
  for (const name of names) {
    const unpacked = readdirSync(cache).find((entry) => entry.replace(/-\w+$/, "") === name);
    expect(readTree(join(cache, unpacked))).toEqual(readTree(join(SPECS, name)));
  }
}

export async function expectIgnoresCallersConfig(box, how) {
  const traps = {
    ".env": "FROM_DOTENV=leaked\n",
    "bunfig.toml": 'preload = ["./preload.js"]\n',
    "preload.js": `require("node:fs").writeFileSync(${JSON.stringify(box.path("ran"))}, "");\n`,
  };
  box.write(traps).spec("show", { runner: showing("FROM_DOTENV") });
  await box.expect(["show"], { ...how, stdout: "FROM_DOTENV=[unset]\n" });
  expect(box.tree()).toEqual(traps);
}

/** Uses the template engine, validation, the record, the private store and the merge. */
export async function expectUpdateMerges(box, how) {
  const json = { name: line({ pattern: "[a-zé]+" }) };
  const page = (first) => ({ "page.liquid": `${first} {{ name | upcase }}\n\n\n\nend\n` });
  box.spec("site", { json, template: page("Hello") });
  await box.fails(["site", "--set=name=1"], ["name"], how);
  await box.ok(["site", "--set=name=zoé"], how);
  box.write({ page: `${box.read("page")}mine\n` });
  box.spec("site", { json, template: page("Welcome") });
  await box.ok(["update"], how);
  expect(box.files()).toEqual({ page: "Welcome ZOÉ\n\n\n\nend\nmine\n" });
}
