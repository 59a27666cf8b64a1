// Builds one binary: bundles the source with our plugins, then runs `bun build --compile`.
import { copyFileSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { precompute } from "./plugins.ts";

export interface Build {
  readonly outfile: string;
  readonly isRelease: boolean;
  /** The Bun executable that the program is embedded in. The default is the one that is running. */
  readonly runtime?: string | undefined;
  /** Bun's name for another platform, such as `bun-darwin-arm64`. It needs a matching `runtime`. */
  readonly crossTarget?: string;
}

/** By default a binary would read `.env` and run `bunfig.toml`'s scripts in the caller's folder. */
const NO_AUTOLOAD_FLAGS = ["--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig"];

/**
 * Removes the unused parts of Bun, and makes Bun give a macOS binary a new ad hoc signature.
 * The program never evaluates strings, and forbidding that lets Bun remove a further 12 MB.
 */
const TRIM_FLAGS = [
  "--trim",
  "--trim-locales=en",
  "--disallow-code-generation-from-strings=strict",
];

/** These make a smaller and faster binary, but only for the platform that Bun runs on. */
const NATIVE_FLAGS = ["--aot", "--no-compile-function-source"];

export function releaseFlags(crossTarget?: string): string[] {
  return [...(crossTarget ? ["--bytecode", "--minify"] : NATIVE_FLAGS), ...TRIM_FLAGS];
}

function flagsFor({ isRelease, runtime, crossTarget }: Build): string[] {
  const flags = ["--compile", "--format=esm", "--splitting", ...NO_AUTOLOAD_FLAGS];
  if (runtime) flags.push(`--compile-executable-path=${resolve(runtime)}`);
  if (crossTarget) flags.push(`--target=${crossTarget}`);
  if (!isRelease) return [...flags, "--sourcemap"];
  return [...flags, ...releaseFlags(crossTarget)];
}

export async function compile(build: Build): Promise<void> {
  const outfile = resolve(build.outfile);
  mkdirSync(dirname(outfile), { recursive: true });
  const work = mkdtempSync(`${outfile}.build-`);
  try {
    await Bun.build({
      entrypoints: [join(import.meta.dir, "../main.ts")],
      outdir: work,
      target: "bun",
      splitting: true,
      plugins: [precompute],
    });
    const flags = flagsFor(build);
    const command = [process.execPath, "build", ...flags, "--outfile=bootstrap", "./main.js"];
    const { success, stdout, stderr } = Bun.spawnSync(command, { cwd: work });
    if (!success) throw new Error(`bun build failed:\n${stdout}${stderr}`);
    // On Linux, the file that Bun wrote can start a fifth slower than a copy, while it is cached.
    copyFileSync(join(work, "bootstrap"), join(work, "copy"));
    // A rename works even while the old binary is running.
    renameSync(join(work, "copy"), outfile);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

if (import.meta.main) {
  const [mode, outfile, runtime] = process.argv.slice(2);
  if ((mode !== "debug" && mode !== "release") || !outfile) {
    throw new Error("usage: compile.ts debug|release OUTFILE [RUNTIME]");
  }
  await compile({ outfile, isRelease: mode === "release", runtime });
}
