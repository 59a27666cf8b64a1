// Finds today's version of a spec that a record names.
import { isAbsolute, resolve } from "node:path";
import { fail } from "../../base/errors.ts";
import { displayPath, leadsInto } from "../../base/files.ts";
import { quoted } from "../../base/format.ts";
import type { AppliedSpec } from "../../record/schema.ts";
import { looksLikeSpec } from "../../source/folder-root.ts";
import { BUILTIN_PREFIX, type Locator, specAtPath } from "../../source/locate.ts";
import type { SpecSource } from "../../source/source.ts";

export interface Relocated {
  readonly source: SpecSource;
  /** Its code is not in the user's own root, and only the record pointed to it. */
  readonly needsConsent: boolean;
}

export interface Search {
  readonly locator: Locator;
  readonly project: string;
  /** `--ref`, in place of the recorded one. */
  readonly ref?: string | undefined;
}

async function byName(name: string, locator: Locator, missing: string): Promise<Relocated> {
  const root = await locator.root();
  const source = root.find(name);
  if (!source || !looksLikeSpec(source.directory)) {
    const where = locator.hasOwnRoot ? `, and ${root.label} has no spec ${quoted(name)}` : "";
    fail(
      `${missing}${where}`,
      `Name the folder that holds ${quoted(name)} with -d or BOOTSTRAP_ROOT_DIR. If the spec has moved, add --source SPEC.`,
    );
  }
  const leavesRoot = isAbsolute(name) || name.split("/").includes("..");
  return { source, needsConsent: leavesRoot || source.checkout !== undefined };
}

export async function relocate(
  { name, source }: AppliedSpec,
  { locator, project, ref }: Search,
): Promise<Relocated> {
  switch (source.kind) {
    case "builtin":
      return { source: await locator.locate(BUILTIN_PREFIX + source.name), needsConsent: false };
    case "root":
      return byName(
        source.name,
        locator,
        `the project was made by the spec ${quoted(source.name)} of a root`,
      );
    case "git": {
      const current = await locator.specAtRef({ ...source, ref: ref ?? source.ref });
      return { source: current, needsConsent: true };
    }
    case "path": {
      const directory = resolve(project, source.path);
      if (!looksLikeSpec(directory)) {
        const missing = `the spec ${quoted(name)} is no longer at ${source.path}`;
        if (locator.hasOwnRoot) return byName(name, locator, missing);
        fail(missing, `Put it back there, or name the folder that now holds it with -d.`);
      }
      const root = locator.localRoot();
      return {
        source: specAtPath(directory, displayPath(directory)),
        needsConsent: !root || !leadsInto(root, directory),
      };
    }
  }
}
