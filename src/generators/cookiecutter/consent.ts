// Consent to run a template's hooks and Python extensions.

import { fail } from "../../base/errors.ts";
import { listed } from "../../base/format.ts";
import type { SpecSource } from "../../source/source.ts";
import type { LoadRequest } from "../generator.ts";

export interface TemplateCode {
  /** The template that the user named, even if the code is in a nested one. */
  readonly source: SpecSource;
  /** Paths from that template's folder. */
  readonly programs: readonly string[];
  /** Whether `--no-hooks` would leave nothing to run. */
  readonly isOnlyHooks: boolean;
}

/**
 * A first run needs consent only for fetched code, as a runner does. A dry run or an update always
 * asks, because hooks can have effects outside the project: they create repositories, for example.
 */
export async function requireHookConsent(code: TemplateCode, request: LoadRequest): Promise<void> {
  const { source, programs, isOnlyHooks } = code;
  const isRepeat = request.isDryRun || request.earlier !== undefined;
  if (isRepeat && !request.trust) {
    const run = request.isDryRun ? "a dry run" : "an update";
    const what = `${source.label} has code to run (${listed(programs, "and")}), which can have side effects even in ${run}`;
    const canSkip = isOnlyHooks && request.earlier?.state.hooks !== true;
    const hint = `Read it in ${source.directory}, then add --trust${canSkip ? ", or skip it with --no-hooks" : ""}.`;
    if (!request.confirmCode) fail(`${what}, so it needs your consent`, hint);
    if (!(await request.confirmCode(`${what}. Run it?`, code))) {
      fail(`${source.label} was not trusted, so nothing was run`, hint);
    }
  }
  if (!request.needsConsent) return;
  const { requireConsent } = await import("../../source/trust.ts");
  await requireConsent({ source, programs }, { ...request, trust: request.trust || isRepeat });
}
