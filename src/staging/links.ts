import type { Problem } from "../base/errors.ts";
import { quoted } from "../base/format.ts";
import { parentOf } from "../base/project-paths.ts";

const MOST_HOPS = 40;

/** `makerOf` names what made a link: a file of the template, or the runner. */
export function escapingLinks(
  links: ReadonlyMap<string, string>,
  makerOf: (path: string) => string,
): Problem[] {
  return [...links]
    .filter(([path]) => !staysInside(path, links))
    .map(([path, target]) => ({
      message: `the symlink ${quoted(path)} points outside the project, to ${quoted(target)}`,
      hint: "Use a relative symlink to something that is generated too, or a copy.",
      at: { file: makerOf(path) },
    }));
}

/** Follows a symlink as the kernel would, through the other `links` (path to target) of its tree. */
function staysInside(path: string, links: ReadonlyMap<string, string>): boolean {
  const here = parentOf(path).split("/").filter(Boolean);
  const ahead = path.split("/").slice(-1);
  for (let hops = 0; ahead.length > 0 && hops <= MOST_HOPS; ) {
    const part = ahead.shift() ?? "";
    if (part === "" || part === ".") continue;
    if (part === "..") {
      if (here.pop() === undefined) return false;
      continue;
    }
    const target = links.get([...here, part].join("/"));
    if (target?.startsWith("/")) return false;
    if (target === undefined) here.push(part);
    else {
      ahead.unshift(...target.split("/"));
      hops++;
    }
  }
  return true;
}
