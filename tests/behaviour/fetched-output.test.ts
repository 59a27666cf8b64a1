// Where a spec may write, and what a spec without consent may not generate.
import { expect, test } from "bun:test";
import { line, sandbox } from "../support/sandbox.ts";
import { below, FOLDER, link, sh } from "../support/tree.ts";

function fetched(files) {
  const box = sandbox();
  box.commit("repo", files);
  return { box, url: `file://${box.path("repo")}` };
}

test.each([
  [line({ default: "elsewhere" })],
  [line({ default: "elsewhere", pattern: "[a-z]+" })],
  [line({ type: "select", choices: ["elsewhere"], default: "elsewhere" })],
  [{ type: "computed", value: "elsewhere" }],
])("in a staged spec, -o beats the out field %j", async (out) => {
  const box = sandbox().spec("x", { json: { out }, template: { a: "" } });
  await box.ok(["x", "--no-input", "-o", "p"]);
  expect(Object.keys(box.tree())).toEqual(["p/.bootstrap.json", "p/a"]);
  await box.ok(["x", "--no-input"]);
  expect(box.files("elsewhere")).toEqual({ a: "" });
});

test("an answer for out beats -o, even if it equals the default", async () => {
  const json = { out: line({ default: "typed", pattern: "[a-z]+" }) };
  const box = sandbox().spec("x", { json, template: { a: "" } });
  await box.ok(["x", "-o", "p", "-s", "out=typed"]);
  expect(Object.keys(box.tree())).toEqual(["typed/.bootstrap.json", "typed/a"]);
});

const classic = (out) => ({
  "spec.json": JSON.stringify({ out }),
  runner: sh('mkdir -p "$OUT"; : > "$OUT/a"'),
});

test.each([
  [line({ default: "~" })],
  [line({ default: "../up" })],
  [line({ default: "away/in" })],
  [line({ type: "select", choices: [{ value: "~", label: "here" }], default: "~" })],
  [{ type: "computed", value: "~" }],
])("a fetched classic spec cannot leave -o through the out field %j", async (out) => {
  const { box, url } = fetched(classic(out));
  box.write({ "p/away": link(box.home) });
  await box.fails([url, "--trust", "--no-input", "-o", "p"], ["points outside", "--set out="]);
});

test("a fetched classic spec writes below -o, or where the user says", async () => {
  const { box, url } = fetched(classic(line({ default: "app" })));
  await box.ok([url, "--trust", "--no-input", "-o", "p"]);
  await box.ok([url, "-o", "p", "-s", `out=${box.path("typed")}`]);
  expect([box.tree("p"), box.tree("typed")]).toEqual([{ "app/a": "" }, { a: "" }]);
});

const HEAD = "ref: refs/heads/main\n";
const BARE = { HEAD, "objects/a": "", "refs/a": "" };

test.each([
  [BARE],
  [below("deep/down/", BARE)],
  [{ head: HEAD, "OBJECTS/a": "", "Refs/a": "" }],
  [{ "a/HEAD": HEAD, "A/objects/a": "", "a/re\u200cfs/a": "" }],
  [{ HEAD: link("refs/heads/main"), objects: link("d"), refs: link("d"), "d/a": "" }],
  [{ "{{ 'HEAD' }}": HEAD, commondir: "elsewhere" }],
  [{ "{{ '.GIT' }}": "gitdir: elsewhere" }],
  [{ "{{ '.g\u200cit' }}/config": "" }],
  [{ "{{ '.git.' }}/config": "" }],
  [{ "{{ 'GIT~1' }}/config": "" }],
])("a spec without consent cannot generate %j", async (template) => {
  const { box, url } = fetched(below("template/", template));
  await box.fails([url, "-o", "p"], [/look like a git repository|git's own folder/]);
  expect(box.tree("p")).toBeUndefined();
});

test("nor can it complete a repository that is partly there", async () => {
  const { box, url } = fetched({ "template/HEAD": HEAD });
  box.write({ "objects/": FOLDER, "refs/": FOLDER }, "p");
  await box.fails([url, "-o", "p"], ["look like a git repository", "--trust"]);
  await box.ok([url, "-o", "p", "--trust"]);
});

test("folders that are merely named like git's are fine", async () => {
  const template = { "head/a": "", "objects/a": "", "refs/a": "" };
  const { box, url } = fetched(below("template/", template));
  await box.ok([url, "-o", "p"]);
  expect(box.files("p")).toEqual(template);
});

test("a local spec that only the record names cannot generate a repository either", async () => {
  const box = sandbox().write({ "x/template/a": "" });
  await box.ok(["./x", "-o", "p"]);
  box.write(below("x/template/", BARE));
  await box.fails(["update", "-o", "p"], ["look like a git repository"]);
  expect(box.files("p")).toEqual({ a: "" });
});

test.each([
  [{ here: link("."), up: link("HERE/..") }, "points outside"],
  [{ ".BOOTSTRAP\u200c.json": "" }, "bootstrap's own record"],
  [{ ".Bootstrap-Apply-1/a": "" }, "bootstrap reserves"],
])("%j is refused for what it means on a disk that ignores case", async (template, message) => {
  const box = sandbox().spec("x", { template });
  await box.fails(["x"], [message]);
  expect(box.tree()).toEqual({});
});
