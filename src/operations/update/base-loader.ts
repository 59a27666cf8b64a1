// Looks further for the merge bases that the record and the store lack, and explains any that stay missing.
import type { Problem } from "../../base/errors.ts";
import type { Note } from "../../plan/plan.ts";
import type { SpecBaseRequest } from "../../plan/plan-update.ts";
import { workTreeAt } from "../../process/git-work-tree.ts";
import type { MissingBase } from "../outcome.ts";
import { type RebuildContext, rebuildBases } from "./rebuild-bases.ts";
import type { Regenerated } from "./regenerate.ts";

const PRIVATE: MissingBase = {
  reason: "secret",
  message: "the base of a file that holds a secret stays on the machine that generated it",
  hint: "Run the update there.",
};

function historyProblem(project: string): MissingBase {
  const workTree = workTreeAt(project);
  const notStored =
    "Update on the machine that ran bootstrap here last, because its store has the file.";
  if (!workTree.isUsable) {
    const hint = workTree.hint ?? notStored;
    const message = `the project's history could not be searched: ${workTree.message}`;
    return { reason: "no-history", message, hint };
  }
  if (workTree.isShallow) {
    return {
      reason: "shallow-clone",
      message: "this is a shallow clone, which lacks the commit that had the generated file",
      hint: "Run `git fetch --unshallow`. In CI, check out the whole history.",
    };
  }
  return {
    reason: "not-in-history",
    message:
      "git's history lacks the file as it was generated: it was edited before its first commit",
    hint: notStored,
  };
}

export class BaseLoader {
  private readonly rebuildProblems = new Map<string, Problem>();

  constructor(
    private readonly specs: readonly Regenerated[],
    private readonly context: RebuildContext,
  ) {}

  async load(requests: readonly SpecBaseRequest[]): Promise<void> {
    const { bases } = this.context;
    const known = requests.filter(({ file }) => file.id !== undefined);
    bases.searchHistory(known);
    for (const spec of this.specs) {
      const own = known.filter((request) => request.spec === spec);
      // A file that is copied unchanged has the same id in the repository of a local spec.
      if (!spec.source.checkout && spec.source.origin.kind !== "builtin") {
        bases.searchRepository(spec.source.directory, own);
      }
      const missing = bases.missing(own);
      const problem = missing.length > 0 && (await rebuildBases(spec, missing, this.context));
      if (problem) for (const { path } of missing) this.rebuildProblems.set(path, problem);
    }
  }

  explainMissing(notes: readonly Note[]): MissingBase[] {
    const missing = notes.filter(({ reason }) => reason === "no-base");
    const open = missing.filter(({ secrecy }) => secrecy === "none");
    const rebuilds = new Set(
      open.flatMap(({ path, oldPath }) => this.rebuildProblems.get(oldPath ?? path) ?? []),
    );
    return [
      ...(open.length > 0 ? [historyProblem(this.context.project)] : []),
      ...[...rebuilds].map(
        ({ message, hint }): MissingBase => ({
          reason: "not-rebuilt",
          message: `the base could not be generated again: ${message}`,
          hint,
        }),
      ),
      ...(open.length < missing.length ? [PRIVATE] : []),
    ];
  }
}
