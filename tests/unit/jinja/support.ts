// Renders the same cases with our engine and with Python's Jinja, and compares the results.
import { join } from "node:path";
import { Failure, headline } from "../../../src/base/errors.ts";
import { parseData } from "../../../src/generators/cookiecutter/data.ts";
import { jinjaValue } from "../../../src/generators/cookiecutter/values.ts";
import { Dict, JinjaEnvironment, OrderedDict } from "../../../src/template/jinja/index.ts";
import { cannot } from "../../support/machine.ts";

const PYTHON = "/usr/bin/python3";

/** The engine prints and rounds as Python 3.11 does. */
export const lacksJinja =
  !process.env.BOOTSTRAP_TEST_EVERYTHING &&
  cannot(PYTHON, "-c", "import jinja2, sys; assert sys.version_info[:2] == (3, 11)");

/** JINJA_ROUNDS multiplies the number of random cases, and JINJA_SEED picks other ones. */
export const ROUNDS = Number(process.env.JINJA_ROUNDS ?? 1);
export const SEED = Number(process.env.JINJA_SEED ?? 1);

const VARIABLES = `{
  "cookiecutter": {"name": "My Project", "year": "2024", "on": true, "tags": ["b", "A", "c"],
                   "nested": {"z": 1, "a": [1.0, null]}, "__slug": "my-project", "items": "key"},
  "s": "Hello, wörld 😀!", "n": 7, "f": 2.5, "big": 123456789012345678901234567890,
  "xs": [3, 1, 2], "words": ["pear", "Apple", "fig", "apple"], "d": {"b": 2, "a": 1, "10": 0, "2": 5},
  "people": [{"name": "Bo", "age": 30, "city": "Oslo"}, {"name": "al", "age": 25, "city": "rome"},
             {"name": "Cy", "age": 30, "city": "Rome", "pet": "cat"}],
  "tree": [{"v": 1, "kids": [{"v": 2, "kids": []}, {"v": 3, "kids": []}]}, {"v": 4, "kids": []}]
}`;

/** Reads JSON as a template's cookiecutter.json is read. */
export const parseJson = (text, kind = Dict) => jinjaValue(parseData(text), kind);
export const fromJs = (value) => parseJson(JSON.stringify(value));

export function environment({ options = {}, files = {}, now = undefined } = {}) {
  return new JinjaEnvironment({
    options: fromJs(options),
    extensions: ["jinja2.ext.do", "jinja2.ext.loopcontrols"],
    loader: (file) => (Object.hasOwn(files, file) ? { file, text: files[file] } : undefined),
    now,
  });
}

export function variables() {
  const cookiecutter = parseJson(VARIABLES, OrderedDict).get("cookiecutter");
  return { ...Object.fromEntries(parseJson(VARIABLES).entries()), cookiecutter };
}

export function render(text, setup = {}) {
  return environment(setup).render(text, "t.txt", variables());
}

/** `{text}`, or `{error}` with the position. Anything but a Failure with a position is thrown. */
export function outcome(text, setup = {}) {
  try {
    return { text: render(text, setup) };
  } catch (error) {
    if (error instanceof Failure && error.problems[0].at?.column) {
      return { error: headline(error.problems[0]) };
    }
    throw new Error(`${JSON.stringify(text)} crashed`, { cause: error });
  }
}

function askJinja(cases) {
  const stdin = Buffer.from(JSON.stringify({ cases, variables: VARIABLES }));
  const result = Bun.spawnSync([PYTHON, join(import.meta.dir, "oracle.py")], { stdin });
  if (!result.success) throw new Error(result.stderr.toString());
  return JSON.parse(result.stdout.toString());
}

/**
 * Sorts the cases: the same text, an error from both, refused by us alone, unanswered because
 * Jinja crashed, or wrong. A case is a template, or `{text, options, files}`.
 */
export function compareWithJinja(templates) {
  const cases = templates.map((each) => (typeof each === "string" ? { text: each } : each));
  const groups = { same: [], bothFail: [], refused: [], unanswered: [], wrong: [] };
  for (const [index, jinja] of askJinja(cases).entries()) {
    const ours = outcome(cases[index].text, cases[index]);
    let group = ours.text === jinja.text ? "same" : "wrong";
    if (ours.error) group = jinja.error ? "bothFail" : "refused";
    else if (jinja.compilerCrashed) group = "unanswered";
    groups[group].push({ ...cases[index], ours, jinja });
  }
  return groups;
}

/** A seeded source of choices. */
export function chooser(seed) {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = (items) => items[below(items.length)];
  const some = (most, make) => Array.from({ length: below(most + 1) }, make);
  return { below, pick, some };
}
