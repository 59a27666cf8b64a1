import { warn } from "../../base/diagnostics.ts";
import { columns, oneLine } from "../../base/format.ts";
import type { Listing } from "../../operations/list.ts";
import type { Root } from "../../source/source.ts";

export function listingText(listings: readonly Listing[], root: Root): string {
  if (listings.length === 0) warn(`there are no specs in ${root.label}`);
  const rows = listings.map(({ name, description, error }): [string, string] => [
    oneLine(name),
    oneLine(error ? `(broken: \`bootstrap check ${name}\` says why)` : description),
  ]);
  return columns(rows, "");
}
