// Nix with a store of its own, and the stand-in for nixpkgs. Only `npm pack` uses the network.
import { cpSync, existsSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build, copyCheckout, linkPrograms, SYSTEM_TOOLS } from "./checkout.ts";

export const SYSTEM = `${process.arch === "x64" ? "x86_64" : "aarch64"}-linux`;

const HOST_TOOLS = {
  stdenv: [...SYSTEM_TOOLS, "strip"],
  cacert: [],
  git: ["git"],
  gnumake: ["make"],
  nodejs: ["node", "npm"],
  patchelf: ["patchelf"],
};

export function loaderOf(program) {
  return Bun.spawnSync(["patchelf", "--print-interpreter", program]).stdout.toString().trim();
}

function writeStandIn(box) {
  const [folder, tools] = [join(box.base, "nixpkgs"), join(box.base, "tools")];
  cpSync(join(import.meta.dir, "nixpkgs"), folder, { recursive: true });
  for (const [name, programs] of Object.entries(HOST_TOOLS)) {
    linkPrograms(join(tools, name), programs);
  }
  const loader = realpathSync(loaderOf(process.execPath));
  writeFileSync(join(folder, "host.json"), JSON.stringify({ tools, loader }));
  return folder;
}

/** Builds stay in Nix's sandbox, and so off the network, but must see the host's tools. */
function hostPaths(box) {
  const nodePrefix = resolve(realpathSync(Bun.which("node")), "../..");
  const paths = ["/bin", "/lib", "/lib64", "/usr", "/etc/ssl", nodePrefix, join(box.base, "tools")];
  return [...new Set(paths)].filter((path) => existsSync(path)).join(" ");
}

export class OfflineNix {
  constructor(box) {
    this.box = box;
    this.checkout = copyCheckout(box);
    this.standIn = writeStandIn(box);
    this.store = join(box.base, "nix/store");
  }

  /** Gives stdout. Options are the sandbox's. */
  async run(args, options = {}) {
    const folder = join(this.box.base, "nix");
    const command = [
      ["nix", "--extra-experimental-features", "nix-command flakes", "--offline"],
      ["--option", "flake-registry", "", "--option", "substituters", ""],
      ["--store", `local?store=${this.store}&state=${folder}/state&log=${folder}/log`],
      // This store has one user. For root, Nix would look for the build users of a shared one.
      ["--option", "build-users-group", ""],
      ["--option", "sandbox-paths", hostPaths(this.box)],
      args,
    ].flat();
    const env = { HOME: this.box.home, XDG_CACHE_HOME: undefined, ...options.env };
    const { stdout } = await build(this.box, command, { ...options, env });
    return stdout;
  }

  /** Runs `nix COMMAND CHECKOUT#OUTPUT` against the stand-in. */
  flake(command, output, rest = [], options = {}) {
    const flake = output ? `${this.checkout}#${output}` : this.checkout;
    const override = ["--override-input", "nixpkgs", `path:${this.standIn}`];
    return this.run([...command, flake, ...override, "--no-write-lock-file", ...rest], options);
  }

  async build(output) {
    const results = await this.flake(["build"], output, ["--no-link", "--json"]);
    return JSON.parse(results)[0].outputs.out;
  }

  /** `expression` reads its inputs from `env` with `builtins.getEnv`. */
  async evaluate(expression, env) {
    return JSON.parse(
      await this.run(["eval", "--impure", "--json", "--expr", expression], { env }),
    );
  }

  read(file) {
    return readFileSync(join(this.checkout, file), "utf8");
  }
}
