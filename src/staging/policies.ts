// Matches output paths against the rules of `$files`.

import { chmodSync } from "node:fs";
import { EXECUTABLE, FOLDER, LINK } from "../base/blobs.ts";
import { parentOf } from "../base/project-paths.ts";
import type { FileRule, PolicyName } from "../spec/spec.ts";
import type { Entry, Policy } from "./tree.ts";

/** Files that operating systems, editors and Python leave behind. */
const JUNK = /(^|\/)(\.DS_Store|\._[^/]*|__pycache__)\/?$|(\.swp|~)\/?$/;

export function isJunk(path: string): boolean {
  return JUNK.test(path);
}

/** Whether a pattern matches the path, or a folder above it. */
type Matcher = (path: string, isFolder: boolean) => boolean;

export interface CompiledRule extends FileRule {
  /** What every matching path starts with. Empty if the pattern matches at any depth. */
  readonly prefix: string;
  readonly matches: Matcher;
}

function literalPrefix(pattern: string): string {
  if (!pattern.replace(/\/$/, "").includes("/")) return "";
  return pattern.replace(/^\//, "").replace(/[*?[\\].*/s, "");
}

/** Whether the rule's pattern spells out a path below `folder`. */
export function namesPathIn({ prefix }: CompiledRule, folder: string): boolean {
  return prefix.startsWith(`${folder.normalize()}/`);
}

function patternsOf({ pattern, policies }: FileRule): string[] {
  // "a/**" matches only what is in the folder. Ignoring it must not leave an empty folder.
  const coversFolder = pattern.endsWith("/**") && policies.includes("ignore");
  const folder = coversFolder ? [pattern.replace(/^\/?(.*)\*\*$/s, "/$1")] : [];
  return [pattern, ...folder].map((one) => one.normalize());
}

/** The longest text that every matching path contains. It is empty if the pattern has none. */
function requiredText(pattern: string): string {
  // Git drops trailing spaces. What follows a class or an escape is left to the library.
  const pieces = pattern.replace(/[[\\].*/s, "").split(/[*?/\s\ufeff]/);
  return pieces.reduce((longest, piece) => (piece.length > longest.length ? piece : longest));
}

async function compile(rule: FileRule): Promise<CompiledRule> {
  const { compilePatterns } = await import("../base/gitignore.ts");
  const matcher = compilePatterns(patternsOf(rule));
  const pattern = rule.pattern.normalize();
  const required = requiredText(pattern);
  const matches: Matcher = (path, isFolder) => {
    const normalized = path.normalize();
    // The library takes several microseconds for each path, and most paths match no rule.
    return normalized.includes(required) && matcher.ignores(normalized + (isFolder ? "/" : ""));
  };
  return { ...rule, prefix: literalPrefix(pattern), matches };
}

/** A broad pattern such as "config/" with "once" is not meant for the junk below it. */
function keepsJunk({ pattern, policies }: FileRule): boolean {
  return policies.includes("normal") || isJunk(pattern);
}

const isKept = (policy: PolicyName): policy is Policy => policy !== "ignore" && policy !== "normal";

interface Decision {
  readonly rule?: CompiledRule | undefined;
  /** The path itself or the folder above it that is ignored. */
  readonly ignoredAt?: string | undefined;
}

export class FilePolicies {
  private readonly folders = new Map<string, Decision>([["", {}]]);

  private constructor(readonly rules: readonly CompiledRule[]) {}

  /** Without rules, only junk is ignored and the pattern library is not loaded. */
  static async of(rules: readonly FileRule[]): Promise<FilePolicies> {
    return new FilePolicies(await Promise.all(rules.map(compile)));
  }

  /** An ignored folder is still entered if a later pattern names a path inside it. */
  isIgnored(path: string, isFolder: boolean): boolean {
    const { ignoredAt, rule } = isFolder ? this.decideFolder(path) : this.decide(path, false);
    if (ignoredAt === undefined) return false;
    const later = rule ? this.rules.slice(this.rules.indexOf(rule) + 1) : this.rules;
    const isEntered = (other: CompiledRule): boolean =>
      !other.policies.includes("ignore") && namesPathIn(other, path);
    return !isFolder || !later.some(isEntered);
  }

  /** The policies of a file. */
  policiesOf(path: string): Policy[] {
    const { rule, ignoredAt } = this.decide(path, false);
    return ignoredAt === undefined ? (rule?.policies.filter(isKept) ?? []) : [];
  }

  /** Sets the policies of the files in `entries`, and makes the private ones private. */
  applyTo(directory: string, entries: Map<string, Entry>): void {
    if (this.rules.length === 0) return;
    for (const [path, entry] of entries) {
      const policies = entry.mode === FOLDER ? [] : this.policiesOf(path);
      if (policies.length === 0) continue;
      const isPrivate = policies.includes("private");
      if (isPrivate && entry.mode !== LINK) {
        chmodSync(`${directory}/${path}`, entry.mode === EXECUTABLE ? 0o700 : 0o600);
      }
      const secrecy = isPrivate && entry.secrecy === "none" ? "content" : entry.secrecy;
      entries.set(path, { ...entry, policies, secrecy });
    }
  }

  private decideFolder(path: string): Decision {
    const decision = this.folders.get(path) ?? this.decide(path, true);
    this.folders.set(path, decision);
    return decision;
  }

  private decide(path: string, isFolder: boolean): Decision {
    const parent = this.decideFolder(parentOf(path));
    const outer = parent.ignoredAt;
    // As in git, "*.json" does not bring back a file from an ignored folder.
    const rule = this.rules.findLast(
      (other) =>
        other === parent.rule ||
        ((outer === undefined || namesPathIn(other, outer)) && other.matches(path, isFolder)),
    );
    if (rule?.policies.includes("ignore")) return { rule, ignoredAt: outer ?? path };
    if (isJunk(path) && !(rule && keepsJunk(rule))) return { ignoredAt: outer ?? path };
    return rule ? { rule } : { ignoredAt: outer };
  }
}
