import { printable } from "../../base/format.ts";
import { MASK } from "../../base/secrets.ts";
import type { Note } from "../../plan/plan.ts";

export function shownPath({ path, secrecy }: Note): string {
  return secrecy === "name" ? MASK : printable(path).replaceAll("\n", "\\n");
}
