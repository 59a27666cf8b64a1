// The second part of an update: the files that the specs generate now. Several may generate one path.
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import type { TrackedFile } from "../record/tracked-files.ts";
import { contentId, type GeneratedFile } from "./generation.ts";
import type { Note } from "./plan.ts";
import type { Move } from "./removals.ts";
import type { SpecUpdate } from "./spec-update.ts";
import { AsideFinder } from "./unresolved.ts";
import { type FileContext, FileUpdate } from "./update-file.ts";

export interface Incoming {
  readonly spec: SpecUpdate;
  readonly generated: GeneratedFile;
  readonly before: TrackedFile | undefined;
}

export interface SpecResult {
  readonly files: Map<string, TrackedFile>;
  /** The notes about this spec's files. */
  readonly notes: Note[];
  /** Those of them where `merge` or `edit` changes a file that the spec did not create. */
  readonly userFileEdits: Note[];
}

interface IncomingInput {
  readonly specs: readonly SpecUpdate[];
  readonly restored: ReadonlySet<string>;
  readonly moves: ReadonlyMap<string, Move>;
}

/** What one spec has planned for a path. */
interface Claim {
  readonly id: string | undefined;
  readonly after: TrackedFile | undefined;
  readonly hasNotes: boolean;
}

/** A file is planned by the spec that owns it, then by those that skipped it, then added to. */
function phaseOf({ generated: { tracked }, before }: Incoming): number {
  if (tracked.policy === "edit") return 3;
  if (tracked.policy === "merge") return 2;
  return before?.skipped ? 1 : 0;
}

class IncomingPlanner {
  readonly results: Map<SpecUpdate, SpecResult>;
  private readonly asides: AsideFinder;
  private readonly claims = new Map<string, Claim[]>();

  constructor(
    private readonly input: IncomingInput,
    private readonly context: FileContext,
  ) {
    this.results = new Map(
      input.specs.map((spec) => [spec, { files: new Map(), notes: [], userFileEdits: [] }]),
    );
    this.asides = new AsideFinder(context.plan.view);
  }

  add(item: Incoming): void {
    const { spec, generated } = item;
    const result = this.results.get(spec) as SpecResult;
    const move = this.input.moves.get(generated.path);
    // Content that moves here has its own base, whichever other spec tracks this path.
    const before = move?.file ? move.before : (item.before ?? move?.before);
    const claim = this.matchingClaim(generated, before);
    const after = claim ? claim.after : this.planFile({ spec, generated, before }, move, result);
    if (after) result.files.set(generated.path, after);
  }

  /** Another spec's plan for the same content, if that settles the file for this spec too. */
  private matchingClaim(
    { path, tracked }: GeneratedFile,
    before: TrackedFile | undefined,
  ): Claim | undefined {
    if (tracked.policy) return undefined;
    return this.claims
      .get(path)
      ?.find(({ id, hasNotes }) => id === contentId(tracked) && (hasNotes || before?.skipped));
  }

  private planFile(
    item: Incoming,
    move: Move | undefined,
    result: SpecResult,
  ): TrackedFile | undefined {
    const { spec, generated, before } = item;
    const { path, tracked } = generated;
    const claims = this.claims.get(path) ?? [];
    const isOwnedByOther = before?.skipped && claims.some(({ after }) => after && !after.skipped);
    const isRestored = this.input.restored.has(path);
    if (isRestored) this.removeAside(item);
    if (isRestored ? isOwnedByOther : spec.isExcluded(path)) return before;

    const update = new FileUpdate(this.context, generated, before, move);
    const after = isRestored && !move?.file ? update.restore() : update.plan();
    const { notes } = update;
    result.notes.push(...notes);
    if ((tracked.policy === "merge" || tracked.policy === "edit") && after?.existed) {
      result.userFileEdits.push(
        ...notes.filter(({ action }) => action === "merge" || action === "update"),
      );
    }
    if (this.results.size > 1 && !tracked.policy) {
      this.claims.set(path, [
        ...claims,
        { id: contentId(tracked), after, hasNotes: notes.length > 0 },
      ]);
    }
    return after;
  }

  /** A `.bootstrap-new` file that nobody has edited is of no use once its file is restored. */
  private removeAside({ spec, generated, before }: Incoming): void {
    const aside = this.asides.find(generated.path, spec.before);
    if (!aside || !before || !aside.matches(before)) return;
    this.context.plan.remove(aside);
    this.context.plan.note({ action: "remove", path: aside.path, secrecy: before.secrecy });
  }
}

export async function planIncoming(
  incoming: readonly Incoming[],
  input: IncomingInput,
  context: FileContext,
): Promise<Map<SpecUpdate, SpecResult>> {
  const planner = new IncomingPlanner(input, context);
  for (const item of incoming.toSorted((one, other) => phaseOf(one) - phaseOf(other))) {
    if (shouldYield()) await yieldToEventLoop();
    planner.add(item);
  }
  return planner.results;
}
