// The build replaces this module with the value that it has here (src/build/plugins.ts).
import { join } from "node:path";
import { type PackedSpec, packSpecs } from "./pack.ts";

export const embeddedSpecs: Readonly<Record<string, PackedSpec>> = packSpecs(
  join(import.meta.dir, "../../specs"),
);
