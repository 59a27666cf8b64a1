// The generated inputs, and how each tool is called on them.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { releaseFlags } from "../../src/build/compile.ts";
import { BINARY, REPOSITORY } from "../support/sandbox.ts";
import { mustRun } from "./measure.ts";

export const PLOP_VERSION = "4.0.5";
const FILES_A_FOLDER = 100;

export function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

const pathOf = (index) => `d${Math.floor(index / FILES_A_FOLDER)}/f${index}.txt`;

function renderedText(index, variable, word = "line") {
  return Array.from(
    { length: 45 },
    (_, line) => `${word} ${line} of file ${index} belongs to ${variable} alone\n`,
  ).join("");
}

export const bootstrap = (...args) => ({ command: () => [BINARY, ...args] });

/** The first `changed` files differ from those of a spec with none changed. */
export function renderedSpec(folder, count, changed = 0) {
  write(join(folder, "spec.json"), JSON.stringify({ name: { type: "line", prompt: "Name? " } }));
  for (let index = 0; index < count; index++) {
    const text = renderedText(index, "{{ name }}", index < changed ? "row" : "line");
    write(join(folder, "template", `${pathOf(index)}.liquid`), text);
  }
  return bootstrap("-d", dirname(folder), basename(folder), "--set", "name=demo");
}

export function editAll(folder, count, suffix, edit) {
  for (let index = 0; index < count; index++) {
    const path = join(folder, pathOf(index) + suffix);
    writeFileSync(path, edit(readFileSync(path, "utf8")));
  }
}

export function cookiecutter(folder, count) {
  write(join(folder, "cookiecutter.json"), JSON.stringify({ folder: "out", name: "" }));
  for (let index = 0; index < count; index++) {
    write(
      join(folder, "{{cookiecutter.folder}}", pathOf(index)),
      renderedText(index, "{{ cookiecutter.name }}"),
    );
  }
  return {
    command: (out) => [
      "cookiecutter",
      "--no-input",
      "--overwrite-if-exists",
      "-o",
      dirname(out),
      folder,
      "name=demo",
    ],
  };
}

function installedPlop() {
  const folder = join(REPOSITORY, ".tools", `plop-${PLOP_VERSION}`);
  const program = join(folder, "node_modules/.bin/plop");
  if (existsSync(program)) return program;
  write(join(folder, "package.json"), JSON.stringify({ private: true }));
  mustRun(["npm", "install", "--ignore-scripts", `plop@${PLOP_VERSION}`], { cwd: folder });
  return program;
}

export function plop(folder, count) {
  const generator = {
    prompts: [{ type: "input", name: "name" }],
    actions: [
      {
        type: "addMany",
        destination: ".",
        base: "template",
        templateFiles: "template/**",
        verbose: false,
      },
    ],
  };
  write(
    join(folder, "plopfile.cjs"),
    `module.exports = (plop) => plop.setGenerator("g", ${JSON.stringify(generator)});`,
  );
  for (let index = 0; index < count; index++) {
    write(join(folder, "template", pathOf(index)), renderedText(index, "{{ name }}"));
  }
  const program = installedPlop();
  return {
    command: (out) => [
      program,
      "--plopfile",
      join(folder, "plopfile.cjs"),
      "--dest",
      out,
      "g",
      "demo",
    ],
  };
}

export function copying(folder, job) {
  return {
    [`bootstrap, ${job}`]: { ...bootstrap(folder), job },
    [`cp -r, ${job}`]: { command: (out) => ["cp", "-r", `${folder}/template/.`, out], job },
  };
}

export function copiedSpec(folder, count) {
  for (let index = 0; index < count; index++) {
    write(join(folder, "template", pathOf(index)), `file ${index}\n`.repeat(300).slice(0, 2048));
  }
  return copying(folder, count);
}

/** A compiled Bun program that only spawns touch's runner. */
export function bareBun(folder, { isTuned }) {
  const spawn = `Bun.spawn(["/bin/sh", "-c", "./runner"], { cwd: ${JSON.stringify(join(REPOSITORY, "specs/touch"))}, env: { ...process.env, FILENAME: "a.txt", OUT: process.cwd() }, stdio: ["inherit", "inherit", "inherit"] })`;
  write(join(folder, "bare.js"), `${spawn}.exited.then(process.exit);`);
  const flags = isTuned ? releaseFlags() : [];
  mustRun([process.execPath, "build", "--compile", ...flags, "--outfile=bare", "bare.js"], {
    cwd: folder,
  });
  return { command: () => [join(folder, "bare")], stdin: "a.txt\n" };
}
