import { expect, test } from "bun:test";
import { template } from "../support/cookiecutter.ts";
import { ANY, sandbox } from "../support/sandbox.ts";
import { below } from "../support/tree.ts";

const lines = (...parts) => `${parts.join("\n\n\n")}\n`;

function cruftProject(files, settings = {}) {
  const box = sandbox();
  const variables = { flag: false, db: { port: "1" }, __id: "{{ uuid4() }}" };
  const version = (word) =>
    below(
      "sub/",
      template(variables, {
        a: lines(
          "{{ cookiecutter.name }} {{ cookiecutter.flag }} {{ cookiecutter.db.port }}",
          word,
          "end",
        ),
        "tests/x": word,
        "docs/x.md": word,
        [`${word}.txt`]: `${word} {{ cookiecutter.__id }}`,
      }),
    );
  const commit = box.commit("../t", version("old"));
  box.git("../t", "rm", "--quiet", "-r", "sub");
  box.commit("../t", version("new"));
  const cookiecutter = { name: "app", flag: true, db: { port: "2" }, __id: "ID", _template: "t" };
  const cruft = {
    template: box.path("../t"),
    commit,
    checkout: null,
    context: { cookiecutter },
    directory: "sub",
  };
  box.commit("app", {
    ".cruft.json": JSON.stringify({ ...cruft, ...settings }),
    a: lines("app True 2", "old", "mine"),
    "tests/x": "old",
    "docs/x.md": "old",
    "old.txt": "old ID",
    ...files,
  });
  return box;
}

test("update takes over from cruft, with its answers and both skip lists", async () => {
  const box = cruftProject(
    { "pyproject.toml": '[tool.cruft]\nskip = ["**/*.md"]\n' },
    { skip: ["tests"] },
  );
  const update = ["update", "-o", "app", "--no-input"];
  await box.ok([...update, "--dry-run"], { stderr: ANY });
  expect(box.git("app", "status", "--porcelain")).toBe("");
  for (const _ of ["takeover", "second update"]) {
    await box.ok(update, { stderr: ANY });
    const files = box.files("app");
    expect(files).toMatchObject({
      a: lines("app True 2", "new", "mine"),
      "new.txt": "new ID",
      "tests/x": "old",
      "docs/x.md": "old",
    });
    expect(files["old.txt"]).toBeUndefined();
  }
});

test.each([
  [{ commit: 1 }, '"commit" is missing or not valid'],
  [{ context: {} }, '"context" is missing or not valid'],
  [{ skip: "tests" }, "not a list of strings"],
])("a .cruft.json with %j is refused", async (settings, message) => {
  const box = cruftProject({}, settings);
  await box.fails(["update", "-o", "app", "--no-input"], [".cruft.json", message]);
  expect(box.git("app", "status", "--porcelain")).toBe("");
});
