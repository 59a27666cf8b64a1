import { expect, test } from "bun:test";
import { cpSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { ANY, line, REPOSITORY, sandbox } from "../support/sandbox.ts";
import { link } from "../support/tree.ts";

const MIB = 2 ** 20;
const FIXTURES = join(REPOSITORY, "tests/fixtures");
const storeOf = (box, ...parts) => join(box.home, ".local/state/bootstrap", ...parts);
const packsOf = (box) =>
  readdirSync(storeOf(box, "bases")).map((name) => storeOf(box, "bases", name));
const bytesOf = (box) => packsOf(box).reduce((sum, pack) => sum + statSync(pack).size, 0);
const copiesOf = (box, text) =>
  packsOf(box)
    .map((pack) => readFileSync(pack, "latin1"))
    .join("")
    .split(text).length - 1;

/** Edits the first line of `file`, and checks that the spec's new last line is merged with it. */
async function expectMerge(box, project, file, { spec = "x", source = file, args = [] } = {}) {
  const base = box.read(`${project}/${file}`);
  const template = box.read(join(box.root, spec, "template", source));
  box
    .write({ [file]: `mine\n${base}` }, project)
    .spec(spec, { template: { [source]: `${template}new\n` } });
  await box.ok(["update", "-o", project, ...args]);
  expect(box.read(`${project}/${file}`)).toBe(`mine\n${base}new\n`);
}

test("each content is kept once, in a few packs", async () => {
  const box = sandbox().spec("x", { template: { a: "shared\n2\n3\n", twin: "shared\n2\n3\n" } });
  for (const project of ["p", "q"]) await box.ok(["x", "-o", project]);
  expect(packsOf(box)).toHaveLength(1);
  for (let round = 0; round < 20; round++) {
    await box.spec("x", { template: { version: `${round}\n` } }).ok(["update", "-o", "p"]);
  }
  expect(copiesOf(box, "shared")).toBe(1);
  expect(packsOf(box).length).toBeLessThanOrEqual(16);
  await expectMerge(box, "q", "a");
});

test("a busy project does not push out the bases that a quiet one uses", async () => {
  const box = sandbox().spec("x", {
    json: { token: line({ type: "secret" }) },
    template: { a: "quiet\n2\n3\n", "env.liquid": "{{ token }}\n2\n3\n" },
  });
  const args = ["-s", "token=a-long-secret"];
  await box.ok(["x", "-o", "quiet", ...args]);
  await box.spec("y", { template: { a: "deleted project\n" } }).ok(["y", "-o", "deleted"]);
  rmSync(box.path("deleted"), { recursive: true });
  for (let round = 0; round < 24; round++) {
    box.spec("busy", { template: { big: `${round}\n`.padEnd(4 * MIB, "x") } });
    await box.ok([round === 0 ? "busy" : "update", "-o", "busy"]);
    expect(bytesOf(box)).toBeLessThan(68 * MIB);
  }
  expect(copiesOf(box, "deleted project")).toBe(0);
  await expectMerge(box, "quiet", "a", { args });
  await expectMerge(box, "quiet", "env", { source: "env.liquid", args });
}, 60_000);

test("runs at once lose no base while they compact", async () => {
  const box = sandbox();
  const names = Array.from({ length: 22 }, (_, index) => `s${index}`);
  for (const name of names) box.spec(name, { template: { a: `<${name}>\n2\n3\n` } });
  const generate = (name) => box.ok([name, "-o", name]);
  for (const name of names.slice(0, 16)) await generate(name);
  await Promise.all(names.slice(16).map(generate));
  for (const name of names) expect(copiesOf(box, `<${name}>`)).toBeGreaterThan(0);
  await expectMerge(box, "s0", "a", { spec: "s0" });
});

test("a damaged or foreign pack is passed over, and the base is kept again", async () => {
  const box = sandbox().spec("x", { template: { a: "1\n2\n3\n" } });
  await box.ok(["x", "-o", "p"]);
  const [pack] = packsOf(box);
  box.write({ [pack]: readFileSync(pack).fill("X", 0, 1) }, "/");
  box.write(
    {
      "empty.pack": "",
      "future.pack": "bootstrap-bases 9 0000000000\n",
      "dangling.pack": link("nowhere"),
    },
    storeOf(box, "bases"),
  );
  await box.ok(["update", "-o", "p"]);
  await expectMerge(box, "p", "a");
});

// The fixtures hold what users have stored. They are never made anew.
function withStoredProject() {
  const box = sandbox();
  cpSync(join(FIXTURES, "version-1"), box.cwd, { recursive: true, verbatimSymlinks: true });
  cpSync(box.path("state/bootstrap"), storeOf(box), { recursive: true });
  return box;
}

async function expectStoredBasesToMerge(box) {
  for (const name of ["notes.txt.liquid", "token.txt.liquid"]) {
    box.write({ [name]: `${box.read(`specs/app/template/${name}`)}new\n` }, "specs/app/template");
  }
  const update = [
    "-d",
    "specs",
    "update",
    "-o",
    "project",
    "--no-input",
    "-s",
    "token=fixture-token",
  ];
  await box.ok(update, { stdout: ["2 merged"] });
}

test("many version 1 packs become one, and keep every base", async () => {
  const box = withStoredProject();
  const [pack] = packsOf(box);
  for (let copy = 0; copy < 20; copy++) cpSync(pack, storeOf(box, "bases", `${copy}.pack`));
  await box.spec("x", { template: { a: "a" } }).ok(["x", "-o", "other"]);
  expect(packsOf(box)).toHaveLength(2);
  expect(copiesOf(box, "fixture-token")).toBe(1);
  await expectStoredBasesToMerge(box);
});

test("a version 2 pack opens", async () => {
  const box = withStoredProject();
  rmSync(storeOf(box, "bases"), { recursive: true });
  cpSync(join(FIXTURES, "version-2/store/bases"), storeOf(box, "bases"), { recursive: true });
  await expectStoredBasesToMerge(box);
});

test("a stored run can be undone", async () => {
  const box = sandbox().write({ notes: "generated\n", link: "generated\n", "new/file": "added\n" });
  const folder = join(FIXTURES, "version-2/store/history");
  const [name] = readdirSync(folder);
  // The name has the run's time and a key of the project's path.
  const key = Bun.SHA1.hash(box.cwd, "hex").slice(0, 16);
  cpSync(
    join(folder, name),
    storeOf(box, "history", name.replace(/^\d+-\w+/, `${Date.now()}-${key}`)),
  );
  await box.expect(["undo"], { stdout: ANY });
  expect(box.tree()).toEqual({ notes: "mine\n", link: link("notes") });
  expect(statSync(box.path("notes")).mode & 0o777).toBe(0o640);
});
