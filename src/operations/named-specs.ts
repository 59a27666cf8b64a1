import { fail } from "../base/errors.ts";
import type { Locator } from "../source/locate.ts";

/** The specs that `check` or `test` works on: the named ones, or else all of the root's. */
export async function namedOrAllSpecs(
  named: readonly string[],
  locator: Locator,
  command: "check" | "test",
): Promise<readonly string[]> {
  if (named.length > 0) return named;
  const root = await locator.root();
  const names = root.names();
  if (names.length > 0) return names;
  fail(
    `there are no specs in ${root.label}`,
    `To ${command} one spec by its path, run \`bootstrap ${command} ./PATH\`.`,
  );
}
