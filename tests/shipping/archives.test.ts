import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../package.json";
import { isLinux, lacks } from "../support/machine.ts";
import { Sandbox, sandbox } from "../support/sandbox.ts";
import { link, sh } from "../support/tree.ts";
import { build, copyCheckout, pathWith } from "./checkout.ts";
import { signatureProblems } from "./code-signature.ts";
import { emulated, lacksEmulator } from "./emulator.ts";
import {
  expectIgnoresCallersConfig,
  expectManualAndCompletions,
  expectTouchWorks,
  expectUpdateMerges,
  expectWholeBuiltins,
  INSTALLED_FILES,
} from "./installed.ts";

/** What `file` says of each platform's binary. */
const FORMATS = {
  "darwin-arm64": /^Mach-O 64-bit (arm64 executable|executable arm64)/,
  "darwin-x64": /^Mach-O 64-bit (x86_64 executable|executable x86_64)/,
  "linux-arm64": /^ELF 64-bit .* ARM aarch64,.* \/lib\/ld-linux-aarch64\.so\.1/,
  "linux-arm64-musl": /^ELF 64-bit .* ARM aarch64,.* \/lib\/ld-musl-aarch64\.so\.1/,
  "linux-x64": /^ELF 64-bit .* x86-64,.* \/lib64\/ld-linux-x86-64\.so\.2/,
  "linux-x64-musl": /^ELF 64-bit .* x86-64,.* \/lib\/ld-musl-x86_64\.so\.1/,
};
const PLATFORMS = Object.keys(FORMATS);
const isMusl = isLinux && !process.report.getReport().header.glibcVersionRuntime;
const HOST = `${process.platform}-${process.arch}${isMusl ? "-musl" : ""}`;
const TRY_ARCHIVE = join(import.meta.dir, "try-archive.sh");

const nameOf = (platform) => `bootstrap-${version}-${platform}`;
const archiveOf = (platform) => `${nameOf(platform)}.tar.gz`;

/** Returns each distinct `uid/gid` in the archive. It reads the headers: tar's listings differ. */
function ownersIn(archive) {
  const tar = Buffer.from(Bun.gunzipSync(readFileSync(archive)));
  const owners = new Set();
  for (let header = 0; tar[header]; ) {
    const field = (start, end) =>
      Number.parseInt(tar.toString("latin1", header + start, header + end), 8);
    owners.add(`${field(108, 116)}/${field(116, 124)}`);
    header += 512 * (1 + Math.ceil(field(124, 136) / 512));
  }
  return [...owners];
}

describe.skipIf(lacks("npm"))("make dist", () => {
  let site = null;
  let checkout = null;
  let archives = null;
  const prefixOf = (platform) => site.path(nameOf(platform));
  const binaryOf = (platform) => join(prefixOf(platform), "bin/bootstrap");

  beforeAll(async () => {
    site = new Sandbox();
    checkout = copyCheckout(site);
    archives = join(checkout, "dist/archives");
    site.write({ [archiveOf("of-an-earlier-run")]: "" }, archives);
    await build(site, ["make", "dist"], { cwd: checkout });
    for (const platform of PLATFORMS) {
      await site.expect(["-xzf", join(archives, archiveOf(platform))], { program: "tar" });
    }
  });
  afterAll(() => site.remove());

  test("leaves an archive for each platform and SHA256SUMS, and nothing else", () => {
    expect(readdirSync(archives).sort()).toEqual(
      ["SHA256SUMS", ...PLATFORMS.map(archiveOf)].sort(),
    );
    expect(readdirSync(join(checkout, "dist")).sort()).toEqual(["archives", "release"]);
    expect(site.git(checkout, "status", "--porcelain")).toBe("");
  });

  test("the system's checksum tool accepts every archive", async () => {
    const [program, ...flags] = isLinux ? ["sha256sum"] : ["shasum", "-a", "256"];
    await site.expect([...flags, "-c", "SHA256SUMS"], {
      program,
      cwd: archives,
      stdout: PLATFORMS.map((platform) => `${archiveOf(platform)}: OK\n`).join(""),
    });
  });

  test.each(PLATFORMS)("%s holds the binary, the man page and the completions", (platform) => {
    const files = new Bun.Glob("**").scanSync({ cwd: prefixOf(platform), dot: true });
    expect([...files].sort()).toEqual(INSTALLED_FILES);
    expectManualAndCompletions(prefixOf(platform));
    // A bare runtime would have the right format too.
    expect(readFileSync(binaryOf(platform)).includes("BOOTSTRAP_ROOT_DIR")).toBe(true);
  });

  test.skipIf(lacks("file")).each(PLATFORMS)("%s has its platform's format", async (platform) => {
    await site.expect(["-b", binaryOf(platform)], { program: "file", stdout: FORMATS[platform] });
  });

  // If the host's grows, add `--explain=trim` to the flags in compile.ts and look for "blocked by".
  test.each(PLATFORMS)("the %s binary is small enough", (platform) => {
    expect(statSync(binaryOf(platform)).size).toBeLessThan(platform === HOST ? 65e6 : 100e6);
  });

  test.each(["darwin-arm64", "darwin-x64"])("%s has a valid ad hoc signature", (platform) => {
    const binary = readFileSync(binaryOf(platform));
    expect(signatureProblems(binary)).toEqual([]);
    binary[1_000_000] ^= 1;
    expect(signatureProblems(binary)).toEqual([expect.stringMatching(/^page \d+ has changed$/)]);
  });

  test("the release workflow's check accepts the host's archive, but not under another version", async () => {
    const box = sandbox();
    const archive = join(archives, archiveOf(HOST));
    await box.expect([archive], { program: TRY_ARCHIVE, stdout: [`${version} works on`] });
    box.write({ "bootstrap-0.0.0-host.tar.gz": link(archive) });
    await box.fails(["bootstrap-0.0.0-host.tar.gz"], [version], { program: TRY_ARCHIVE });
  });

  test("the host's archive holds the release binary, which works alone", async () => {
    const release = readFileSync(join(checkout, "dist/release/bootstrap"));
    expect(readFileSync(binaryOf(HOST)).equals(release)).toBe(true);
    const box = sandbox();
    const how = { program: binaryOf(HOST), env: { PATH: pathWith(box) } };
    await expectTouchWorks(box, how);
    await expectWholeBuiltins(box, how);
    await expectIgnoresCallersConfig(sandbox(), how);
  });

  test.skipIf(lacksEmulator)("the Linux arm64 binary works under qemu", async () => {
    const box = sandbox();
    const how = { program: emulated(binaryOf("linux-arm64")) };
    await expectTouchWorks(box, how);
    await expectWholeBuiltins(box, how);
    await expectIgnoresCallersConfig(sandbox(), how);
  });

  test.skipIf(lacksEmulator)(
    "the Linux arm64 binary generates and updates under qemu",
    async () => {
      await expectUpdateMerges(sandbox(), { program: emulated(binaryOf("linux-arm64")) });
    },
  );

  // The tests from here on run make dist again, and so replace the archives.
  async function expectPacksWith(tar) {
    // Root's files would be owned by root whatever the options, so this tar changes their owner.
    const box = sandbox().write({
      "bin/tar": sh(`
        if [ "$(id -u)" = 0 ]; then chown -R 1234:1234 bootstrap-* 2>/dev/null || true; fi
        exec "$REAL_TAR" "$@"`),
    });
    const env = { PATH: `${box.path("bin")}:${process.env.PATH}`, REAL_TAR: Bun.which(tar) };
    await build(box, ["make", "dist", `PLATFORMS=${HOST}`], { cwd: checkout, env });
    expect(readdirSync(archives).sort()).toEqual(["SHA256SUMS", archiveOf(HOST)]);
    const archive = join(archives, archiveOf(HOST));
    expect(ownersIn(archive)).toEqual(["0/0"]);
    await box.expect(["-xzf", archive], { program: "tar" });
    const files = new Bun.Glob("**").scanSync({ cwd: box.path(nameOf(HOST)), dot: true });
    expect([...files].sort()).toEqual(INSTALLED_FILES);
    await box.ok([archive], { program: TRY_ARCHIVE, env });
  }

  test("it packs one platform with the system's tar", () => expectPacksWith("tar"));
  test.skipIf(lacks("bsdtar"))("it packs with bsdtar, which macOS has", () =>
    expectPacksWith("bsdtar"),
  );

  async function failsToPack(env, message) {
    await sandbox().fails(["src/build/dist.ts"], [message], {
      program: process.execPath,
      cwd: checkout,
      env: { ...process.env, ...env },
    });
  }

  test("an unknown platform is refused", async () => {
    await failsToPack({ PLATFORMS: "linux-x64 amiga" }, "unknown platform amiga");
  });

  test("a runtime that differs from bun.lock is refused, and the archives are kept", async () => {
    const before = readdirSync(archives);
    const lock = readFileSync(join(checkout, "bun.lock"), "utf8");
    const hashOf = (name) => Bun.JSONC.parse(lock).packages[name][3];
    const [right, wrong] = [hashOf("@oven/bun-darwin-aarch64"), hashOf("citty")];
    writeFileSync(join(checkout, "bun.lock"), lock.replace(right, wrong));
    await failsToPack({}, `has the hash ${right}, but bun.lock has ${wrong}`);
    expect(readdirSync(archives)).toEqual(before);
  });
});
