import type { Problem } from "../base/errors.ts";
import { quoted } from "../base/format.ts";
import { foldedPath, parentOf } from "../base/project-paths.ts";
import { MASK, maskedPath, type Secrecy } from "../base/secrets.ts";

const MAX_HOPS = 40;

/** `makerOf` names what made a link: a file of the template, or the runner. */
export function escapingLinks(
  links: ReadonlyMap<string, string>,
  makerOf: (path: string) => string,
  secrecyOf: (path: string) => Secrecy | undefined = () => "none",
): Problem[] {
  // The project may be on a file system that ignores case, now or in someone else's clone.
  const folded = new Map([...links].map(([path, to]) => [foldedPath(path), foldedPath(to)]));
  return [...links]
    .filter(([path]) => !staysInside(path, links) || !staysInside(foldedPath(path), folded))
    .map(([path, target]) => {
      const secrecy = secrecyOf(path) ?? "none";
      const [link, to] = [maskedPath(path, secrecy), secrecy === "none" ? target : MASK].map(
        quoted,
      );
      return {
        message: `the symlink ${link} points outside the project, to ${to}`,
        hint: 'Use a relative symlink to something that is generated too, or give it the policy "ignore".',
        at: { file: makerOf(path) },
      };
    });
}

/** Follows a symlink as the kernel would, through the other `links` (path to target) of its tree. */
export function staysInside(path: string, links: ReadonlyMap<string, string>): boolean {
  const here = parentOf(path).split("/").filter(Boolean);
  const ahead = path.split("/").slice(-1);
  for (let hops = 0; ahead.length > 0 && hops <= MAX_HOPS; ) {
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
