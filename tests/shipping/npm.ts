// Installs the package as a user with Node and no Bun would.
import { join } from "node:path";
import { name } from "../../package.json";
import { build, copyCheckout, pathWith } from "./checkout.ts";

export function npm(box, args, cwd = "") {
  const env = { PATH: pathWith(box, "git", "node", "npm") };
  return build(box, ["npm", "--prefer-offline", "--no-audit", ...args], { cwd, env });
}

export async function packedTarball(box) {
  const checkout = copyCheckout(box);
  const { stdout } = await npm(box, ["pack"], checkout);
  return join(checkout, stdout.trim());
}

export async function installGlobally(box, source) {
  const prefix = join(box.base, "npm's prefix");
  await npm(box, ["install", "--global", "--prefix", prefix, source]);
  box.write({ checkout: "gone" }, box.base);
  return {
    program: join(prefix, "bin/bootstrap"),
    folder: join(prefix, "lib/node_modules", name),
  };
}
