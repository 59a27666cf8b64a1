import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { warn } from "./diagnostics.ts";
import { succeeds, writePrivateFile } from "./files.ts";

/** Writes a file below `stateFolder()`. If that fails the run goes on, with `loss` as a warning. */
export function keepState(path: string | undefined, content: string, loss: string): void {
  const keep = (file: string): void => {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writePrivateFile(file, content);
  };
  if (path && succeeds(() => keep(path))) return;
  warn(loss, "Set XDG_STATE_HOME to a folder that you can write to.");
}
