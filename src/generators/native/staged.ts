// A staged spec: its template and runner write into a staging directory.

import { join } from "node:path";
import { Failure } from "../../base/errors.ts";
import { runProgram } from "../../process/program.ts";
import { labelIn } from "../../source/source.ts";
import { type StageRequest, stage, stagedVariables } from "../../staging/stage.ts";
import type { StagedGenerator } from "../generator.ts";

type AnsweredSpec = Pick<StageRequest, "spec" | "engine" | "answers" | "scope"> &
  Pick<StagedGenerator, "facts" | "destination" | "isDestinationFromSpec" | "isTrusted">;

async function finish({ spec, answers, destination }: AnsweredSpec): Promise<void> {
  const { status, interruptedBy } = await runProgram({
    path: join(spec.source.directory, "finish"),
    directory: destination,
    variables: stagedVariables(answers, destination, destination),
  });
  if (status === 0) return;
  const message = `${labelIn(spec.source, "finish")} ended with status ${status}`;
  const hint = "The files are in place. Its own output is above; do the rest of its work by hand.";
  throw new Failure(interruptedBy ? [] : [{ message, hint }], status);
}

export function stagedGenerator(answered: AnsweredSpec): StagedGenerator {
  return {
    ...answered,
    kind: "staged",
    state: {},
    isRepeatable: true,
    stage: (options) => stage({ ...answered, ...options, folderName: answered.facts.folder }),
    finish: answered.spec.hasFinish ? () => finish(answered) : undefined,
  };
}
