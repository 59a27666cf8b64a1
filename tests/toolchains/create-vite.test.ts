import { expect, test } from "bun:test";
import { lacks } from "../support/machine.ts";
import { ANY, sandbox } from "../support/sandbox.ts";
import { sh } from "../support/tree.ts";

// create-vite takes a folder relative to the current directory.
const wrapper = (version) => ({
  json: { $staged: true },
  runner: sh(
    `cd "$OUT/.." && npx --yes create-vite@${version} "$(basename "$OUT")" --template vanilla-ts`,
  ),
  "after-update": sh("npm install --package-lock-only --no-audit --no-fund"),
});

test.skipIf(lacks("node", "npm"))(
  "an update to a newer create-vite keeps the user's dependency, and refreshes the lock file",
  async () => {
    const box = sandbox().spec("vite", wrapper("5.2.3"));
    // Only the caller's own settings say how npm reaches its registry.
    const env = { ...process.env, XDG_STATE_HOME: box.home, BOOTSTRAP_ROOT_DIR: box.root };
    await box.ok(["vite", "-o", "app"], { env, stderr: ANY });
    const before = JSON.parse(box.read("app/package.json"));
    const { vite, ...others } = before.devDependencies;
    const devDependencies = { ...others, vite, "yocto-queue": "^1.0.0" };
    const edited = JSON.stringify({ ...before, devDependencies }, null, 2);
    box.write({ "app/package.json": `${edited}\n` }).spec("vite", wrapper("6.1.1"));

    await box.ok(["update", "-o", "app"], { env, stderr: ANY });
    const after = JSON.parse(box.read("app/package.json")).devDependencies;
    expect(vite).toStartWith("^5.");
    expect(after.vite).toStartWith("^6.");
    expect(after["yocto-queue"]).toBe("^1.0.0");
    const lock = JSON.parse(box.read("app/package-lock.json"));
    expect(lock.packages[""].devDependencies).toEqual(after);
  },
);
