// The variables `_template`, `_repo_dir`, `_output_dir` and `_checkout`.

import { dirname, isAbsolute } from "node:path";
import type { SpecSource } from "../../source/source.ts";
import type { GeneratorState } from "../generator.ts";

export const PATH_VARIABLES = ["_template", "_output_dir", "_repo_dir", "_checkout"] as const;

export type Paths = Readonly<Record<(typeof PATH_VARIABLES)[number], string | null>>;

/** `out` is the project's own folder, while cookiecutter's output directory is the one above it. */
export function currentPaths(source: SpecSource, out: string | undefined): Paths {
  const { origin, label, directory } = source;
  return {
    _template: label,
    _output_dir: out === undefined ? process.cwd() : dirname(out),
    _repo_dir: origin.kind === "path" ? label : directory,
    _checkout: (origin.kind === "git" && origin.ref) || null,
  };
}

/** For `bootstrap test`, whose results must be the same on every machine. */
export function fixedPaths({ name }: SpecSource): Paths {
  return { _template: name, _output_dir: ".", _repo_dir: name, _checkout: null };
}

/** An update uses the first run's paths, so that it is the same in every clone of the project. */
export function withRecordedPaths(paths: Paths, state: GeneratorState): Paths {
  const recorded = PATH_VARIABLES.filter((name) => name !== "_checkout" && name in state);
  return { ...paths, ...Object.fromEntries(recorded.map((name) => [name, String(state[name])])) };
}

/** Chooses the paths for the record. An absolute one is recorded only if a generated file has it too. */
export class UsedPaths {
  readonly recorded: Record<string, string> = {};

  constructor(
    private readonly paths: readonly (readonly [name: string, path: string | null])[],
    private readonly earlier: GeneratorState,
  ) {
    this.search("");
  }

  /** Call this with the text of each generated file. */
  search(text: string): void {
    for (const [name, path] of this.paths) {
      if (!path || name === "_checkout" || name in this.recorded) continue;
      if (!isAbsolute(path) || name in this.earlier || text.includes(path))
        this.recorded[name] = path;
    }
  }
}
