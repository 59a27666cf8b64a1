// A fenced block with a title is a file; a `console` block is commands and their output.
// A command must exit 0, unless `$ echo $?` follows with the code, or an `error:` line implies 1.
import { expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { generatedDocs } from "../../src/build/manual.ts";
import { BINARY, REPOSITORY, sandbox } from "../support/sandbox.ts";
import { link } from "../support/tree.ts";

const read = (path) => readFileSync(join(REPOSITORY, path), "utf8");
const pages = [
  "README.md",
  ...["CONTRIBUTING.md"].filter((name) => existsSync(join(REPOSITORY, name))),
  ...readdirSync(join(REPOSITORY, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

/** The commands of a console block, each with the output and the exit code that the page shows. */
function examplesIn(block) {
  const examples = [];
  for (const [, command, output] of block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    if (command === "echo $?") {
      expect(examples, "`echo $?` must follow a command in the same block").not.toBeEmpty();
      expect(output, "`echo $?` must show a code").toMatch(/^\d+\n$/);
      examples.at(-1).code = Number(output);
    } else examples.push({ command, output, code: /^error:/m.test(output) ? 1 : 0 });
  }
  return examples;
}

test.each(pages.filter((page) => read(page).includes("```console")))(
  "the examples of %s are true",
  async (page) => {
    const box = sandbox();
    box.write(
      {
        "bin/bootstrap": link(BINARY),
        ".gitconfig": "[user]\nname = Test\nemail = test@example.invalid\n",
      },
      box.home,
    );
    const env = { PATH: `${box.home}/bin:${process.env.PATH}` };
    for (const [, language, title, body] of read(page).matchAll(
      /^```(\w+)(?: title="(.*)")?\n([\s\S]*?)^```$/gm,
    )) {
      if (title) box.write({ [title]: body });
      if (language !== "console") continue;
      for (const { command, output, code } of examplesIn(body)) {
        const { stdout } = await box.run(["-c", `exec 2>&1; ${command}`], {
          program: "/bin/sh",
          env,
          code,
        });
        expect(stdout.replaceAll(box.cwd, "/projects"), command).toBe(output);
      }
    }
  },
);

test("every link between pages leads to a file, and to a heading in it", () => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  for (const page of pages) {
    for (const [, path, anchor] of read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      expect(existsSync(join(REPOSITORY, target)), `${page} links to ${target}`).toBe(true);
      if (!anchor) continue;
      expect(
        [...read(target).matchAll(/^#+ (.*)$/gm)].map(([, heading]) => anchorOf(heading)),
      ).toContain(anchor);
    }
  }
});

test("what `make docs` generates has not drifted", () => {
  for (const [path, text] of generatedDocs())
    expect(read(path), `${path}: run make docs`).toBe(text);
});
