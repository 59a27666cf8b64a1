// Makes one binary: bundles with our plugins, then hands the bundle to `bun build --compile`.
import { mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { precompute } from "./plugins.ts";

export interface Build {
  readonly outfile: string;
  readonly isRelease: boolean;
  /** For another platform: Bun's name for it, and a Bun executable of that platform. */
  readonly cross?: { readonly target: string; readonly runtime: string };
}

/** By default a binary would read `.env` and run `bunfig.toml`'s scripts in the caller's folder. */
const DEAF = ["--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig"];

/** Nothing of ours evaluates strings. Saying so lets the trimmer drop a further 12 MB. */
const SMALLEST = [
  "--aot",
  "--trim",
  "--trim-locales=en",
  "--disallow-code-generation-from-strings=strict",
];

/** `--aot` and `--trim` are experimental, so they are used only where the whole suite has passed. */
function isProvenPlatform(): boolean {
  const report = process.report.getReport() as { header?: { glibcVersionRuntime?: string } };
  const hasGlibc = report.header?.glibcVersionRuntime !== undefined;
  return process.platform === "linux" && process.arch === "x64" && hasGlibc;
}

export function releaseFlags(cross?: Build["cross"]): string[] {
  if (!cross && isProvenPlatform()) return SMALLEST;
  const platform = cross
    ? [`--target=${cross.target}`, `--compile-executable-path=${cross.runtime}`]
    : [];
  return ["--bytecode", "--minify", ...platform];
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
    const tuning = build.isRelease ? releaseFlags(build.cross) : ["--sourcemap"];
    const flags = ["--compile", "--format=esm", "--splitting", ...DEAF, ...tuning];
    const command = [process.execPath, "build", ...flags, "--outfile=bootstrap", "./main.js"];
    const { success, stdout, stderr } = Bun.spawnSync(command, { cwd: work });
    if (!success) throw new Error(`bun build failed:\n${stdout}${stderr}`);
    // A rename works even while the old binary is running.
    renameSync(join(work, "bootstrap"), outfile);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

if (import.meta.main) {
  const [mode, outfile] = process.argv.slice(2);
  if ((mode !== "debug" && mode !== "release") || !outfile) {
    throw new Error("usage: compile.ts debug|release OUTFILE");
  }
  await compile({ outfile, isRelease: mode === "release" });
}
