// Templates like real ones: source files with conditions, filters and a loop, in Liquid and in Jinja.
import { dirname, join } from "node:path";
import { BINARY } from "../support/sandbox.ts";
import { bootstrap, write } from "./contenders.ts";

const ANSWERS = { name: "my-demo", author: "Demo Team", db: "sqlite", parts: "a,b,c,d,e" };

const LIQUID = {
  prefix: "",
  upper: "upcase",
  underscores: "replace: '-', '_'",
  elseIf: "elsif",
  loop: "{% assign list = parts | split: ',' %}{% for part in list %}",
  index: "forloop.index",
};

const JINJA = {
  prefix: "cookiecutter.",
  upper: "upper",
  underscores: "replace('-', '_')",
  elseIf: "elif",
  loop: "{% for part in cookiecutter.parts.split(',') %}",
  index: "loop.index",
};

function source(file, { prefix, upper, underscores, elseIf, loop, index }) {
  const section = (part) => [
    `{% if ${prefix}db == 'postgres' %}`,
    `import postgres_${file}_${part}`,
    `{% ${elseIf} ${prefix}db == 'sqlite' %}`,
    "import sqlite3",
    "{% else %}",
    "pass",
    "{% endif %}",
    ...Array.from(
      { length: 8 },
      (_, n) => `def f_${file}_${part}_${n}(a, b): return {'sum': a + b}`,
    ),
    `NAME_${part} = '{{ ${prefix}name | ${underscores} }}'`,
  ];
  return [
    `# Copyright {{ ${prefix}author }}`,
    `# Part of {{ ${prefix}name | ${upper} }}, module ${file}`,
    ...[1, 2, 3].flatMap(section),
    `${loop}register('{{ part | ${upper} }}', {{ ${index} }}, '{{ ${prefix}name }}')`,
    "{% endfor %}\n",
  ].join("\n");
}

export function realisticTemplates(folder, count) {
  const [spec, template] = [join(folder, "spec"), join(folder, "cookiecutter")];
  const fields = Object.entries(ANSWERS).map(([name, answer]) => [
    name,
    { type: "line", prompt: "? ", default: answer },
  ]);
  write(join(spec, "spec.json"), JSON.stringify(Object.fromEntries(fields)));
  write(join(template, "cookiecutter.json"), JSON.stringify({ folder: "out", ...ANSWERS }));
  for (let file = 0; file < count; file++) {
    const path = `d${Math.floor(file / 100)}/f${file}.py`;
    write(join(spec, "template", `${path}.liquid`), source(file, LIQUID));
    write(join(template, "{{cookiecutter.folder}}", path), source(file, JINJA));
  }
  return { "bootstrap, Liquid": bootstrap(spec, "--no-input"), ...runByBoth(template) };
}

function runByBoth(template) {
  const options = ["--no-input", "--overwrite-if-exists"];
  return {
    "bootstrap, Jinja": { command: (out) => [BINARY, template, "--no-input", "-o", out] },
    cookiecutter: { command: (out) => ["cookiecutter", ...options, "-o", dirname(out), template] },
  };
}

/** 200 files and 25 variables, with derived defaults, choices, images, and files that are left out. */
export function realisticProject(template) {
  const options = Array.from({ length: 18 }, (_, n) => [
    `use_${n}`,
    n % 3 === 0 ? ["n", "y"] : ["y", "n"],
  ]);
  const derived = {
    slug: "{{ cookiecutter.name | replace('-', '_') }}",
    title: "{{ cookiecutter.slug.replace('_', ' ').title() }}",
  };
  const variables = { folder: "out", ...ANSWERS, ...derived, ...Object.fromEntries(options) };
  write(join(template, "cookiecutter.json"), JSON.stringify(variables, null, 2));
  const project = join(template, "{{cookiecutter.folder}}");
  for (let file = 0; file < 200; file++) {
    const condition = `{% if cookiecutter.use_${file % 18} == 'y' %}`;
    if (file % 20 === 0) write(join(project, `static/${file}.png`), Buffer.alloc(20_000, file % 7));
    else if (file % 4 === 0) write(join(project, `docs/${file}.md`), `Page ${file}\n`.repeat(200));
    else {
      const name = file % 10 === 1 ? `${condition}m${file}.py{% endif %}` : `m${file}.py`;
      const text = `"""{{ cookiecutter.title }}"""\n${condition}\n${source(file, JINJA)}{% endif %}\n`;
      write(join(project, `{{cookiecutter.slug}}/p${file % 12}`, name), text);
    }
  }
  return runByBoth(template);
}
