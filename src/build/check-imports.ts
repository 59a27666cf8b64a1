// Part of `make lint`: imports go one way, between folders and between files.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** A folder may import only from those after it. docs/architecture.md describes them. */
export const LAYERS = [
  "build",
  "main.ts",
  "cli",
  "operations",
  "generators",
  "transaction",
  "plan",
  "record",
  "staging",
  "merge",
  "answers",
  "template",
  "spec",
  "source",
  "terminal",
  "process",
  "base",
];

/** Modules that only the listed parts of the source may import. */
const RESTRICTED: readonly (readonly [module: string, importers: readonly string[]])[] = [
  ["terminal/output.ts", ["main.ts", "cli/", "terminal/", "answers/"]],
  ["terminal/prompts.ts", ["cli/", "terminal/", "answers/"]],
  [
    "template/liquid/",
    ["template/liquid/", "template/limits/", "generators/native/", "operations/capture/", "build/"],
  ],
  ["template/jinja/", ["template/", "generators/cookiecutter/"]],
];

/** By file: the files that it imports. Paths start at `src/`. */
export type ImportGraph = ReadonlyMap<string, readonly string[]>;

function layerOf(path: string): number {
  return LAYERS.indexOf(path.split("/")[0] ?? "");
}

function edgeProblem(file: string, imported: string): string | undefined {
  const [from, to] = [layerOf(file), layerOf(imported)];
  if (to !== -1 && to < from) return `${file} imports ${imported}, which is in a higher layer`;
  const rule = RESTRICTED.find(([module]) => imported.startsWith(module));
  if (!rule || rule[1].some((prefix) => file.startsWith(prefix))) return undefined;
  return `${file} imports ${imported}, which is only for ${rule[1].join(", ")}`;
}

function cycles(graph: ImportGraph): string[] {
  const found: string[] = [];
  const finished = new Set<string>();
  const visit = (file: string, trail: readonly string[]): void => {
    if (trail.includes(file)) {
      found.push(`import cycle: ${[...trail.slice(trail.indexOf(file)), file].join(" -> ")}`);
    } else if (!finished.has(file)) {
      for (const imported of graph.get(file) ?? []) visit(imported, [...trail, file]);
      finished.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  return found;
}

export function importProblems(graph: ImportGraph): string[] {
  const edges = [...graph].flatMap(([file, imports]) =>
    layerOf(file) === -1
      ? `${file} is in a folder that LAYERS does not list`
      : imports.flatMap((imported) => edgeProblem(file, imported) ?? []),
  );
  return [...edges, ...cycles(graph)];
}

/** Bun's own import scanner leaves out `import type`, which counts here. */
export function importsIn(file: string, text: string): string[] {
  const imports = [...text.matchAll(/\b(?:from|import)\s*\(?\s*"(\.[^"]*\.ts)"/g)];
  return [...new Set(imports.map(([, path = ""]) => join(dirname(file), path)))];
}

function readGraph(source: string): ImportGraph {
  const files = [...new Bun.Glob("**/*.ts").scanSync(source)].sort();
  return new Map(
    files.map((file) => [file, importsIn(file, readFileSync(join(source, file), "utf8"))]),
  );
}

if (import.meta.main) {
  const problems = importProblems(readGraph(dirname(import.meta.dir)));
  for (const problem of problems) console.error(problem);
  process.exit(problems.length > 0 ? 1 : 0);
}
