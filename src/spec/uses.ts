// Reads `$use`, and finds the specs that it names.

import { realpathSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import type { Node } from "jsonc-parser";
import { fail } from "../base/errors.ts";
import { entryAt, isWithin, leadsInto, targetAt } from "../base/files.ts";
import { quoted } from "../base/format.ts";
import { membersOf } from "../base/json-document.ts";
import { didYouMean } from "../base/suggest.ts";
import { builtinRoot } from "../source/builtin.ts";
import { describeAddress } from "../source/git-address.ts";
import { BUILTIN_PREFIX } from "../source/locate.ts";
import type { SpecSource } from "../source/source.ts";
import type { Reading } from "./fields/read.ts";
import { locatedText } from "./members.ts";
import type { LocatedText, Use } from "./spec.ts";

const USE_HINT = 'Write "../base", "builtin:NAME" or {"spec": "../base", "when": "CONDITION"}.';

export function readUses(list: Node, { document, problems }: Reading): Use[] {
  return (list.children ?? []).flatMap((item): Use[] => {
    const reject = (message: string, node: Node): Use[] => {
      problems.push({ message, hint: USE_HINT, at: document.placeOf(node) });
      return [];
    };
    const members = item.type === "object" ? membersOf(item) : [];
    const nodes = new Map<string, Node>();
    for (const { name, key, value } of members) {
      // An error, because a misspelt "when" would apply the spec unconditionally.
      if (name !== "spec" && name !== "when") {
        return reject(`an item of "$use" has the unknown key ${quoted(name)}`, key);
      }
      if (nodes.has(name)) return reject(`an item of "$use" has "${name}" twice`, key);
      if (value.type !== "string") return reject(`"${name}" in "$use" must be a string`, value);
      nodes.set(name, value);
    }
    const spec = locatedText(document, nodes.get("spec") ?? item);
    if (!spec?.text) return reject('an item of "$use" names no spec', item);
    return [{ spec, when: locatedText(document, nodes.get("when")) }];
  });
}

async function builtinSpec(name: string, written: LocatedText): Promise<SpecSource> {
  return (
    builtinRoot.find(name) ??
    fail(
      `"$use" names ${quoted(written.text)}, but there is no such built-in spec`,
      (await didYouMean(name, builtinRoot.names())) ?? "It may need a newer bootstrap.",
      written.place(),
    )
  );
}

function refuse({ text, place }: LocatedText, fault: string, hint: string): never {
  fail(`"$use" names ${quoted(text)}, which ${fault}`, hint, place());
}

function requireSpecFolder(directory: string, user: SpecSource, written: LocatedText): void {
  if (!targetAt(directory))
    refuse(written, "does not exist", `Give a folder, relative to ${user.label}.`);
  if (["spec.json", "runner", "template"].some((name) => entryAt(join(directory, name)))) return;
  refuse(written, "is not a spec", "A used spec needs a spec.json, a runner or a template folder.");
}

async function specAtPath(user: SpecSource, written: LocatedText): Promise<SpecSource> {
  const path = resolve(realpathSync(user.directory), written.text);
  const name = basename(path);
  const { checkout } = user;
  if (checkout === undefined || user.origin.kind !== "git") {
    requireSpecFolder(path, user, written);
    const label = join(user.label, written.text).replace(/\/$/, "");
    return { name, label, directory: path, origin: { kind: "path", path } };
  }
  const top = realpathSync(checkout);
  if (!isWithin(top, path) || (targetAt(path) && !leadsInto(top, path))) {
    const hint = "A fetched spec can use its own repository and the built-in specs.";
    refuse(written, "is outside the repository", hint);
  }
  const origin = { ...user.origin, subdir: relative(top, path) };
  const directory = join(checkout, origin.subdir);
  (await import("../source/git-source.ts")).requireFetched(user, directory);
  requireSpecFolder(directory, user, written);
  return { name, label: describeAddress(origin), directory, origin, checkout };
}

/** The spec that `written`, an item of `$use` in the spec `user`, refers to. */
export async function findUsedSpec(user: SpecSource, written: LocatedText): Promise<SpecSource> {
  const { text } = written;
  if (text.startsWith(BUILTIN_PREFIX))
    return builtinSpec(text.slice(BUILTIN_PREFIX.length), written);
  if (/^[/~]|^[^/]*:|\0/.test(text)) {
    const hint = "To use a spec from another repository, add it as a git submodule.";
    refuse(written, "is neither a relative path nor a built-in", hint);
  }
  // Each built-in is unpacked into its own folder, so its neighbours are found by name.
  if (user.origin.kind === "builtin") return builtinSpec(join(user.origin.name, text), written);
  return specAtPath(user, written);
}
