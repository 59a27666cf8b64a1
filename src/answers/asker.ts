import { isInteractive } from "../terminal/output.ts";
import { askPlainly } from "./plain-asker.ts";
import type { Asker } from "./question.ts";

export const askUser: Asker = async (question) => {
  if (!isInteractive()) return askPlainly(question);
  const { askWithClack } = await import("./clack-asker.ts");
  return askWithClack(question);
};
