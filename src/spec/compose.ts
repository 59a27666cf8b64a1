// Follows `$use`: collects the layers of a spec, and the fields that they define.

import { realpathSync } from "node:fs";
import { fail, type Problem } from "../base/errors.ts";
import { formatNumber } from "../base/format.ts";
import { problemsOf } from "../base/system-errors.ts";
import { type FieldOccurrence, orderFields } from "./field-order.ts";
import { readFolder } from "./folder.ts";
import type { Conditions, Depth, Spec, SpecFolder, Use } from "./spec.ts";
import { findUsedSpec } from "./uses.ts";

/** Specs that each use the next one twice double the number of chains at every step. */
const MAX_USES = 1000;

class Composition {
  /** In the order in which the layers apply. */
  readonly routes = new Map<SpecFolder, Conditions[]>();
  readonly occurrences: FieldOccurrence[] = [];
  /** By real path. */
  private readonly folders = new Map<string, SpecFolder>();
  private readonly failedUses = new Set<Use>();
  private useCount = 0;

  constructor(
    root: SpecFolder,
    private readonly depth: Depth,
    private readonly problems: Problem[],
  ) {
    this.folders.set(realpathSync(root.source.directory), root);
  }

  /** `users` is the chain of specs that leads to `folder`, starting with the one that is run. */
  async visit(
    folder: SpecFolder,
    users: readonly SpecFolder[],
    conditions: Conditions,
  ): Promise<void> {
    const { fields, uses, usePosition } = folder.manifest;
    const replaced = new Set(
      users.flatMap(({ manifest }) => manifest.fields.map(({ variable }) => variable)),
    );
    const own = fields.map((field) => {
      return { field, conditions, isReplaced: replaced.has(field.variable) };
    });
    const chain = [...users, folder];
    this.occurrences.push(...own.slice(0, usePosition));
    for (const use of uses) {
      const used = await this.open(use, folder, chain);
      if (used) await this.visit(used, chain, use.when ? [...conditions, use.when] : conditions);
    }
    this.occurrences.push(...own.slice(usePosition));
    this.routes.set(folder, [...(this.routes.get(folder) ?? []), conditions]);
  }

  private async open(
    use: Use,
    user: SpecFolder,
    chain: readonly SpecFolder[],
  ): Promise<SpecFolder | undefined> {
    if (this.failedUses.has(use) || this.useCount > MAX_USES) return undefined;
    try {
      if (++this.useCount > MAX_USES) {
        const message = `"$use" is followed more often than the limit of ${formatNumber(MAX_USES)}`;
        fail(message, "Use fewer specs.", use.spec.place());
      }
      const used = await this.read(use, user);
      if (!chain.includes(used)) return used;
      const cycle = [...chain.slice(chain.indexOf(used)), used].map(({ source }) => source.label);
      const hint = "Move what they share into a spec that uses neither.";
      fail(`"$use" forms a cycle: ${cycle.join(" -> ")}`, hint, use.spec.place());
    } catch (error) {
      this.failedUses.add(use);
      for (const problem of problemsOf(error, `read the used spec ${use.spec.text}`)) {
        this.problems.push({ at: use.spec.place(), ...problem });
      }
      return undefined;
    }
  }

  private async read(use: Use, user: SpecFolder): Promise<SpecFolder> {
    const source = await findUsedSpec(user.source, use.spec);
    const key = source.origin.kind === "builtin" ? source.label : realpathSync(source.directory);
    const known = this.folders.get(key);
    if (known) return known;
    const { folder, problems } = await readFolder(source, this.depth, true);
    this.problems.push(...problems);
    this.folders.set(key, folder);
    return folder;
  }
}

/** Adds what is wrong to `problems`, and returns as much as could be read. */
export async function compose(
  root: SpecFolder,
  depth: Depth,
  problems: Problem[],
): Promise<Pick<Spec, "layers" | "fields" | "definitions">> {
  const composition = new Composition(root, depth, problems);
  await composition.visit(root, [], []);
  const layers = [...composition.routes].map(([folder, routes]) => ({ ...folder, routes }));
  return { layers, ...orderFields(composition.occurrences, problems) };
}
