import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../package.json";
import { isLinux, lacks } from "../support/machine.ts";
import { Sandbox, sandbox } from "../support/sandbox.ts";
import { build, copyCheckout, pathWith } from "./checkout.ts";
import {
  expectDeafToCallersFolder,
  expectManualAndCompletions,
  expectTouchWorks,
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
const ARM_LIBRARIES = "/usr/aarch64-linux-gnu";

const nameOf = (platform) => `bootstrap-${version}-${platform}`;
const archiveOf = (platform) => `${nameOf(platform)}.tar.gz`;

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

  test("the host's archive holds the release binary, which works alone", async () => {
    const release = readFileSync(join(checkout, "dist/release/bootstrap"));
    expect(readFileSync(binaryOf(HOST)).equals(release)).toBe(true);
    const box = sandbox();
    const how = { program: binaryOf(HOST), env: { PATH: pathWith(box) } };
    await expectTouchWorks(box, how);
    await expectWholeBuiltins(box, how);
    await expectDeafToCallersFolder(sandbox(), how);
  });

  const lacksArm = lacks("qemu-aarch64", `${ARM_LIBRARIES}/lib/ld-linux-aarch64.so.1`);
  test.skipIf(!isLinux || lacksArm)("the Linux arm64 binary works under qemu", async () => {
    const box = sandbox();
    const through = ["qemu-aarch64", "-L", ARM_LIBRARIES];
    const how = { program: binaryOf("linux-arm64"), through };
    await expectTouchWorks(box, how);
    await expectWholeBuiltins(box, how);
    await expectDeafToCallersFolder(sandbox(), how);
  });

  test("a runtime that differs from bun.lock is refused", async () => {
    const box = sandbox();
    const cwd = copyCheckout(box);
    await build(box, ["make", "BUILD=release"], { cwd });
    const lock = readFileSync(join(cwd, "bun.lock"), "utf8");
    const hashOf = (name) => Bun.JSONC.parse(lock).packages[name][3];
    const [right, wrong] = [hashOf("@oven/bun-darwin-aarch64"), hashOf("citty")];
    writeFileSync(join(cwd, "bun.lock"), lock.replace(right, wrong));
    const { code, stderr } = await box.run(["src/build/dist.ts"], {
      program: process.execPath,
      cwd,
      env: process.env,
    });
    expect(stderr).toContain(`has the hash ${right}, but bun.lock has ${wrong}`);
    expect(code).toBe(1);
    expect(existsSync(join(cwd, "dist/archives"))).toBe(false);
  });
});
