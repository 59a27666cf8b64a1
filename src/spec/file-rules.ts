// Reads `$files`: patterns and their policies.

import type { Node } from "jsonc-parser";
import type { Problem } from "../base/errors.ts";
import { listed, quoted } from "../base/format.ts";
import { membersOf } from "../base/json-document.ts";
import { didYouMean } from "../base/suggest.ts";
import type { Reading } from "./fields/read.ts";
import { POLICIES } from "./policy-names.ts";
import type { FileRule, PolicyName } from "./spec.ts";

const POLICY_LIST = listed(Object.keys(POLICIES), "or");

const isPolicy = (name: string): name is PolicyName => Object.hasOwn(POLICIES, name);

/** Patterns that gitignore would silently skip, or that no output path can match. */
const BAD_PATTERNS: readonly (readonly [test: RegExp, fault: string, hint: string])[] = [
  [/^[\s/]*$/, "is empty", 'Use "*" to match every file.'],
  [/[\n\r\0]/, "contains a line break or NUL", "Give each pattern its own member."],
  [
    /^!/,
    "is negated",
    'Remove the "!" and use the policy "normal". For a literal "!", write "\\\\!".',
  ],
  [/^#/, "would be a comment", 'For a literal "#", write "\\\\#".'],
  [
    /(^|\/)\.\.?(\/|$)|\/\//,
    'contains ".", ".." or "//"',
    'Write a path inside the project. "/name" matches only at its top.',
  ],
  [/(^|[^\\])(\\\\)*\\$/, "ends in a backslash", 'Remove it. Folders are separated by "/".'],
  [
    /(^|[^\\])\[[^\]]*$/,
    'has a "[" that is never closed',
    'Add "]". For a literal "[", write "\\\\[".',
  ],
];

function patternProblem(pattern: string): Problem | undefined {
  const bad = BAD_PATTERNS.find(([test]) => test.test(pattern));
  return bad && { message: `the pattern ${quoted(pattern)} in "$files" ${bad[1]}`, hint: bad[2] };
}

/** Two policies that cannot both be followed. */
function contradiction(policies: readonly PolicyName[]): string[] | undefined {
  const alone = policies.find((policy) => policy === "ignore" || policy === "normal");
  const clashing = alone
    ? [alone, ...policies.filter((policy) => policy !== alone)]
    : policies.filter((policy) => ["once", "merge", "edit"].includes(policy));
  return clashing.length > 1 ? clashing.slice(0, 2) : undefined;
}

async function readPolicies(
  pattern: string,
  value: Node,
  { document, problems }: Reading,
): Promise<PolicyName[]> {
  const nodes = value.type === "array" ? (value.children ?? []) : [value];
  const subject = `${quoted(pattern)} in "$files"`;
  if (nodes.length === 0 || nodes.some(({ type }) => type !== "string")) {
    const message = `${subject} must have a policy or a list of policies`;
    problems.push({ message, hint: `Use ${POLICY_LIST}.`, at: document.placeOf(value) });
    return [];
  }
  for (const node of nodes.filter((other) => !isPolicy(other.value))) {
    problems.push({
      message: `${subject} has the unknown policy ${quoted(node.value)}`,
      hint: (await didYouMean(node.value, Object.keys(POLICIES))) ?? `Use ${POLICY_LIST}.`,
      at: document.placeOf(node),
    });
  }
  const policies = [...new Set(nodes.map((node): string => node.value))].filter(isPolicy);
  const clashing = contradiction(policies);
  if (clashing) {
    const message = `${subject} cannot be both ${listed(clashing.map(quoted), "and")}`;
    problems.push({ message, hint: "Keep one of them.", at: document.placeOf(value) });
  }
  return policies;
}

export async function readFileRules(object: Node, reading: Reading): Promise<FileRule[]> {
  const rules: FileRule[] = [];
  const seen = new Set<string>();
  for (const { name: pattern, key, value } of membersOf(object)) {
    const place = () => reading.document.placeOf(key);
    const problem = seen.has(pattern)
      ? { message: `"$files" has ${quoted(pattern)} twice`, hint: "Give it a list of policies." }
      : patternProblem(pattern);
    seen.add(pattern);
    if (problem) reading.problems.push({ ...problem, at: place() });
    const policies = await readPolicies(pattern, value, reading);
    if (!problem && policies.length > 0) rules.push({ pattern, policies, place });
  }
  return rules;
}
