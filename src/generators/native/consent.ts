// Consent for the programs of a spec and of the specs that it uses.

import { join, relative } from "node:path";
import { failOnErrors } from "../../base/errors.ts";
import { labelIn } from "../../source/source.ts";
import { requireConsent, type SpecCode, type TrustOptions } from "../../source/trust.ts";
import { readSpec } from "../../spec/load.ts";
import type { Spec } from "../../spec/spec.ts";

/** A used built-in counts too: the fetched spec's fields set the variables that it runs with. */
function codeOf({ source, layers }: Spec): SpecCode {
  const used = layers.slice(0, -1).map((layer) => layer.source);
  const programs = layers.flatMap((layer) =>
    layer.programs.map((name) => {
      if (layer.source === source) return name;
      if (layer.source.origin.kind === "builtin") return labelIn(layer.source, name);
      return relative(source.directory, join(layer.source.directory, name));
    }),
  );
  const local = used.filter(({ origin }) => origin.kind === "path");
  return { source, programs, usedFolders: local.map(({ directory }) => directory) };
}

/** Returns the spec to run: for a fetched one, a private copy. */
export async function withConsent(spec: Spec, options: TrustOptions): Promise<Spec> {
  const { source } = spec;
  await requireConsent(codeOf(spec), options);
  if (!source.checkout) return spec;
  const { disposableCopy } = await import("../../source/git-source.ts");
  const copy = await readSpec(disposableCopy(source, source.checkout), "describe");
  failOnErrors(copy.problems);
  return copy.spec;
}
