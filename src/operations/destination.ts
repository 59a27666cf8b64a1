import { warn } from "../base/diagnostics.ts";
import { displayPath } from "../base/files.ts";
import { resolveDestination } from "../plan/destination-view.ts";
import { needsRecovery, recover } from "../transaction/lock.ts";

/** The destination's real path, with any killed run there undone, so that its record is accurate. */
export async function openDestination(path: string, isDryRun: boolean): Promise<string> {
  const destination = resolveDestination(path);
  if (!needsRecovery(destination)) return destination;
  if (isDryRun) {
    const message = `a run in ${displayPath(destination)} was interrupted, so this preview may be inaccurate`;
    warn(message, "The next real run there undoes it first.");
  } else await recover(destination);
  return destination;
}
