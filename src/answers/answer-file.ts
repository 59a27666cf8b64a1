// Reads a file of answers by field name: `--answers`, and the personal defaults.

import { getNodeValue, type Node } from "jsonc-parser";
import { STDIN } from "../base/descriptors.ts";
import { reportProblems } from "../base/diagnostics.ts";
import { fail, failOnErrors } from "../base/errors.ts";
import { formatNumber } from "../base/format.ts";
import { type JsonDocument, readJsonObject, sourceOf } from "../base/json-document.ts";
import { limits } from "../base/limits.ts";
import type { RawAnswer } from "../spec/fields/field.ts";
import { type Given, repeatProblem } from "./given-answer.ts";

function scalarOf(node: Node, document: JsonDocument): string | boolean | undefined {
  // A number keeps its spelling: version 1.10 is not 1.1.
  if (node.type === "number") return sourceOf(node, document);
  if (node.type === "null") return "";
  return node.type === "string" || node.type === "boolean" ? node.value : undefined;
}

function rawOfNode(node: Node, document: JsonDocument): RawAnswer | undefined {
  if (node.type !== "array") return scalarOf(node, document);
  const items = (node.children ?? []).map((item) => scalarOf(item, document));
  return items.includes(undefined) ? undefined : items.map(String);
}

function readJsonEntries(path: string, label: string): Given[] {
  const isStdin = path === "-" || path === "/dev/stdin";
  const document = readJsonObject({
    source: isStdin ? STDIN : path,
    label: isStdin ? "standard input" : label,
    mayHoldSecrets: true,
  });
  reportProblems(document.warnings);
  return document.members.map((member) => {
    const raw = rawOfNode(member.value, document);
    return {
      name: member.name,
      raw: raw ?? JSON.stringify(getNodeValue(member.value)),
      isNested: raw === undefined,
      placeOf: (part) => document.placeOf(member[part]),
    };
  });
}

/** `path` is read as YAML if its name says so, and otherwise as JSON. `-` is standard input. */
export async function readAnswerFile(path: string, label: string = path): Promise<Given[]> {
  const entries = /\.ya?ml$/i.test(path)
    ? (await import("./yaml-answers.ts")).readYamlEntries(path, label)
    : readJsonEntries(path, label);
  const answers = entries.filter(({ name }) => !name.startsWith("$"));
  if (answers.length > limits.fields) {
    const message = `there are more answers than the limit of ${formatNumber(limits.fields)}`;
    fail(message, "Remove the answers that are not needed.", { file: label });
  }
  const repeats = [...Map.groupBy(answers, ({ name }) => name).values()].flatMap((group) =>
    group.slice(1),
  );
  failOnErrors(repeats.map(repeatProblem));
  return answers;
}
