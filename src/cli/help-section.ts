import { STDOUT } from "../base/descriptors.ts";
import { paint } from "../terminal/output.ts";

export function section(title: string, body: string): string {
  return `\n${paint(STDOUT, "bold", `${title}:`)}\n${body}`;
}
