// `$instance`: a project tracks one run of a spec for each value of that field.
import type { StagedGenerator } from "../generators/generator.ts";
import { typedText } from "../spec/fields/parse.ts";

export function instanceOf({ spec, answers }: StagedGenerator): string | undefined {
  const answer = answers.find(({ field }) => field.name === spec.instanceField);
  return answer && typedText(answer.value);
}
