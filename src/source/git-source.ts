import { cpSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { fail } from "../base/errors.ts";
import { leadsInto, targetAt } from "../base/files.ts";
import { listed, quoted } from "../base/format.ts";
import { didYouMean } from "../base/suggest.ts";
import { attempting } from "../base/system-errors.ts";
import { scratchFolder } from "../process/scratch.ts";
import { looksLikeSpec, specNamesIn } from "./folder-root.ts";
import { checkSubdir, describeAddress } from "./git-address.ts";
import { type Checkout, checkOut } from "./git-cache.ts";
import type { GitAddress, Network, Root, SpecSource } from "./source.ts";

function specIn(checkout: Checkout, address: GitAddress): SpecSource | undefined {
  const { url, subdir, ref } = address;
  const directory = join(checkout.directory, subdir);
  const label = describeAddress(address);
  if (!targetAt(directory)?.isDirectory()) return undefined;
  if (!leadsInto(checkout.directory, directory)) {
    fail(`${label} is a symlink that leaves the repository`, "Commit the folder itself.");
  }
  return {
    name: basename(subdir) || url.replace(/(\/?\.git)?\/*$/, "").replace(/^.*[/:]/, ""),
    label,
    directory,
    checkout: checkout.directory,
    origin: { kind: "git", url, subdir, ref, commit: checkout.commit },
  };
}

async function existingFolder(checkout: Checkout, address: GitAddress): Promise<SpecSource> {
  const source = specIn(checkout, address);
  if (source) return source;
  const specs = specNamesIn(checkout.directory, checkout.directory);
  const some = specs.length > 0 ? `It has ${listed(specs.slice(0, 12), "and")}.` : undefined;
  fail(
    `${address.url} has no folder ${quoted(address.subdir)} at ${checkout.commit.slice(0, 10)}`,
    (await didYouMean(address.subdir, specs)) ?? some ?? "Check the subdirectory and the ref.",
  );
}

export async function gitSpec(address: GitAddress, network: Network): Promise<SpecSource> {
  const source = await existingFolder(await checkOut(address, network), address);
  if (looksLikeSpec(source.directory)) return source;
  const inside = specNamesIn(source.directory, source.checkout)
    .slice(0, 8)
    .map((name) => describeAddress({ ...address, subdir: join(address.subdir, name) }));
  fail(
    `${source.label} is not a spec: it has no runner and no template folder`,
    inside.length > 0
      ? `Try ${listed(inside, "or")}.`
      : "Add the subdirectory that holds the spec.",
  );
}

export async function gitRoot(address: GitAddress, network: Network): Promise<Root> {
  const checkout = await checkOut(address, network);
  const { label, directory } = await existingFolder(checkout, address);
  return {
    label,
    names: () => specNamesIn(directory, checkout.directory),
    find: (written) => {
      const name = checkSubdir(written);
      const source = specIn(checkout, {
        ...address,
        subdir: checkSubdir(join(address.subdir, name)),
      });
      return source && { ...source, name: name || source.name };
    },
  };
}

/** Code runs in a copy of the whole checkout, so that what it writes there never reaches the cache. */
export function disposableCopy(source: SpecSource, checkout: string): SpecSource {
  const copy = join(scratchFolder("checkout"), "files");
  attempting(`copy ${source.label}`, () =>
    cpSync(checkout, copy, { recursive: true, verbatimSymlinks: true }),
  );
  return { ...source, checkout: copy, directory: join(copy, relative(checkout, source.directory)) };
}
