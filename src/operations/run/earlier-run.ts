// Finds what the record says of an earlier run of the same spec in a destination.
import { Failure } from "../../base/errors.ts";
import { resolveDestination } from "../../plan/destination-view.ts";
import { recordedSource, sourceKey } from "../../record/identity.ts";
import { readRecord } from "../../record/read.ts";
import type { AppliedSpec } from "../../record/schema.ts";
import type { Value } from "../../spec/fields/field.ts";
import type { SpecInfo } from "../../spec/spec.ts";

export function earlierRun(
  record: readonly AppliedSpec[],
  spec: SpecInfo,
  destination: string,
  instance: string | undefined,
): AppliedSpec | undefined {
  const key = sourceKey(recordedSource(spec.source, destination));
  const runs = record.filter(({ source }) => sourceKey(source) === key);
  const field = spec.instanceField;
  if (field === undefined) {
    return runs.length === 1 ? runs[0] : runs.find((run) => run.instance === undefined);
  }
  // A run from before the spec had `$instance` has only the answer.
  return runs.find((run) => (run.instance ?? String(run.answers[field])) === instance);
}

/** Returns a function that gives the recorded answers in a destination, to offer as defaults. */
export function recordedAnswersOf(
  spec: SpecInfo,
): (destination: string) => ReadonlyMap<string, Value> | undefined {
  const known = new Map<string, ReadonlyMap<string, Value> | undefined>();
  const read = (path: string): ReadonlyMap<string, Value> | undefined => {
    try {
      const destination = resolveDestination(path);
      const earlier = earlierRun(readRecord(destination), spec, destination, undefined);
      return earlier && new Map(Object.entries(earlier.answers));
    } catch (error) {
      // The run reports a bad destination or record once it knows that this is the one.
      if (error instanceof Failure) return undefined;
      throw error;
    }
  };
  return (destination) => {
    if (!known.has(destination)) known.set(destination, read(destination));
    return known.get(destination);
  };
}
