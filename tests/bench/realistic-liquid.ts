// The same source files in Liquid and in Jinja, each with conditions, filters and a loop.
import { dirname, join } from "node:path";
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
  const options = ["--no-input", "--overwrite-if-exists"];
  return {
    bootstrap: bootstrap(spec, "--no-input"),
    "bootstrap, Jinja": {
      command: (out) => bootstrap(template, "--no-input", "-o", out).command(),
    },
    cookiecutter: { command: (out) => ["cookiecutter", ...options, "-o", dirname(out), template] },
  };
}
