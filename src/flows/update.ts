// `bootstrap update`: generate each recorded spec anew, then merge in one transaction.
import { join } from "node:path";
import { refuseWrongAnswers } from "../answers/given.ts";
import { fail } from "../errors/failure.ts";
import { didYouMean } from "../errors/suggest.ts";
import { apply } from "../project/apply.ts";
import { BaseWriter } from "../project/bases.ts";
import { withLock } from "../project/lock.ts";
import { RECORD_NAME } from "../project/paths.ts";
import type { Plan } from "../project/plan.ts";
import { planUpdate } from "../project/plan-update.ts";
import { readRecord } from "../project/record.ts";
import type { AppliedSpec } from "../project/record-schema.ts";
import { recordChanges } from "../project/record-writing.ts";
import { printPreview, printSummary } from "../project/summary.ts";
import { Survey } from "../project/survey.ts";
import type { Locator } from "../source/locate.ts";
import { withConsent } from "../source/trust.ts";
import { loadSpec } from "../spec/load.ts";
import type { Spec } from "../spec/spec.ts";
import { displayPath } from "../system/files.ts";
import { printReport } from "../system/output.ts";
import { listed, printable, quoted } from "../words.ts";
import { openDestination } from "./destination.ts";
import { relocate, type Search } from "./recorded-source.ts";
import { type Regenerated, regenerate } from "./regenerate.ts";
import type { Settings } from "./settings.ts";

export interface UpdateRequest {
  /** One of the project's specs; all of them if none is named. */
  readonly name: string | undefined;
  readonly ref: string | undefined;
  readonly locator: Locator;
}

async function chooseSpecs(
  record: readonly AppliedSpec[],
  { name, ref }: UpdateRequest,
  project: string,
): Promise<AppliedSpec[]> {
  if (record.length === 0) {
    fail(
      `there is nothing to update: ${displayPath(join(project, RECORD_NAME))} is missing or lists no spec`,
      "Run this in a project that a staged spec generated, or name one with -o.",
    );
  }
  const chosen = record.filter((spec) => name === undefined || spec.name === name);
  if (chosen.length === 0) {
    const names = record.map((spec) => spec.name);
    const mend = (await didYouMean(name ?? "", names)) ?? `It has ${listed(names, "and")}.`;
    fail(`no spec named ${quoted(name ?? "")} was applied to this project`, mend);
  }
  const urls = new Set(chosen.flatMap(({ source }) => (source.kind === "git" ? [source.url] : [])));
  if (ref !== undefined && urls.size !== 1) {
    if (urls.size === 0) fail("--ref is for specs from git, and this one is not", "Leave it out.");
    fail(
      "--ref is ambiguous: the specs come from several repositories",
      "Run `bootstrap update NAME`.",
    );
  }
  return chosen;
}

async function currentVersion(
  earlier: AppliedSpec,
  search: Search,
  settings: Settings,
): Promise<Spec> {
  const { source, needsConsent } = await relocate(earlier, search);
  const spec = await loadSpec(source, "run");
  if (!spec.staged) {
    fail(
      `${source.label} is not a staged spec, so it cannot update a project`,
      'It needs "$staged": true.',
    );
  }
  return needsConsent ? withConsent(spec, settings) : spec;
}

async function planWithRecord(
  record: readonly AppliedSpec[],
  revisions: readonly Regenerated[],
  project: string,
): Promise<Plan> {
  const survey = new Survey(project);
  const others = record.filter((spec) => !revisions.some(({ earlier }) => earlier === spec));
  const { changes, notes } = await planUpdate(revisions, others, survey);
  const after = [...others, ...revisions.map(({ description }) => description.applied)];
  return { notes, changes: changes.concat(recordChanges(survey, record, after)) };
}

export async function updateProject(request: UpdateRequest, settings: Settings): Promise<number> {
  const { given, isDryRun, showsDiffs, keepFailed } = settings;
  const project = await openDestination(settings.out ?? process.cwd(), isDryRun);
  const record = readRecord(project);
  const pairs: (readonly [AppliedSpec, Spec])[] = [];
  for (const earlier of await chooseSpecs(record, request, project)) {
    pairs.push([earlier, await currentVersion(earlier, { ...request, project }, settings)]);
  }
  const fields = pairs.flatMap(([, spec]) => spec.fields);
  await refuseWrongAnswers(given, fields);
  const bases = isDryRun ? undefined : new BaseWriter();
  const revisions: Regenerated[] = [];
  for (const pair of pairs) revisions.push(await regenerate(pair, { project, bases }, settings));

  const { changes, notes } = isDryRun
    ? await planWithRecord(record, revisions, project)
    : await withLock(project, async (site) => {
        if (!Bun.deepEquals(readRecord(project), record)) {
          fail(
            `${RECORD_NAME} changed while bootstrap was at work; nothing was written`,
            "Run again.",
          );
        }
        const plan = await planWithRecord(record, revisions, project);
        bases?.save();
        await apply(site, plan.changes, keepFailed);
        for (const { description } of revisions) description.savePrivatePart();
        return plan;
      });
  for (const { tree } of revisions) tree.succeed();
  const names = listed(
    revisions.map(({ earlier }) => earlier.name),
    "and",
  );
  if (notes.length === 0) {
    const only = isDryRun ? "would change" : "changed";
    const remark = changes.length === 0 ? "" : ` No file but ${RECORD_NAME} ${only}.`;
    printReport(printable(`Already up to date with ${names}.${remark}\n`));
  } else if (isDryRun) await printPreview(notes, { destination: project, showsDiffs });
  else printSummary(notes, `Updated ${project} from ${names}`);
  return !isDryRun && notes.some(({ verb }) => verb === "conflict") ? 1 : 0;
}
