// What a user does to a project by hand.
import { chmodSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { REMOVED, writeTree } from "../tree.ts";
import { choose, chooseFile } from "./history.ts";

export const ASIDE = ".bootstrap-new";
export const MARKER = /^(<{7}|={7}|>{7})/m;

export const linesOf = (text) => text.split(/\r?\n/).slice(0, -1);
export const isUsers = (line) => line.startsWith("user line ");

/** Whether a file could be created at `path`: nothing is there, and no file is above it. */
export function isFree(path, files, folders) {
  const isAbove = (other) => path === other || path.startsWith(`${other}/`);
  return !folders.includes(path) && !files.keys().some(isAbove);
}

/** Keeps the file's line ends, as an editor does. */
function editLines(location, change) {
  const text = readFileSync(location, "latin1");
  const end = text.includes("\r\n") ? "\r\n" : "\n";
  const lines = change(linesOf(text));
  writeFileSync(location, lines.map((line) => line + end).join(""));
}

export class User {
  #count = 0;

  #line() {
    return `user line ${++this.#count}`;
  }

  /** `coming` has the files that the specs would generate, and `isTracked` tells which they have. */
  edit({ kind, pick, place }, checkout, { coming, isTracked }) {
    const { root } = checkout;
    const [files, folders] = [checkout.files(), checkout.folders()];
    const path = chooseFile([...files.keys()], pick, (one) => files.get(one).text);
    const folder = choose(folders, pick);
    const own = `${this.#line()}\n`;
    if (kind === "addOwnFile") {
      writeTree(root, { [join(folder ?? "", `own${this.#count}`)]: own });
    } else if (kind === "addFileLikeSpecs") {
      const free = [...coming].filter(([one]) => !isTracked(one) && isFree(one, files, folders));
      if (free.length === 0) return;
      const [target, { text }] = chooseFile(free, pick, ([, file]) => file.text);
      writeTree(root, { [target]: choose([text, text + own, own + text, own], place) });
    } else if (kind === "removeFolder" || kind === "folderToFile") {
      if (!folder || isTracked(folder)) return;
      writeTree(root, { [folder]: kind === "removeFolder" ? REMOVED : own });
    } else if (path) this.#editFile(kind, join(root, path), place);
  }

  #editFile(kind, location, place) {
    if (kind === "addLine") {
      editLines(location, (lines) => lines.toSpliced(place % (lines.length + 1), 0, this.#line()));
    } else if (kind === "removeLine") {
      editLines(location, (lines) => lines.toSpliced(1 + (place % lines.length), 1));
    } else if (kind === "chmod") {
      chmodSync(location, statSync(location).mode & 0o100 ? 0o644 : 0o755);
    } else {
      rmSync(location);
      if (kind === "fileToFolder")
        writeTree(location, { [`own${++this.#count}`]: `${this.#line()}\n` });
    }
  }

  /** Keeps both sides of each conflict, and discards the new versions that were put aside. */
  resolveConflicts(checkout) {
    for (const [path, { text }] of checkout.files()) {
      const location = join(checkout.root, path);
      if (path.endsWith(ASIDE)) rmSync(location);
      else if (MARKER.test(text)) {
        editLines(location, (lines) => [...new Set(lines)].filter((line) => !MARKER.test(line)));
      }
    }
  }
}
