// The specs that wrap another generator, run with the real one.
import { describe, expect, test } from "bun:test";
import { lacks } from "../support/machine.ts";
import { sandbox } from "../support/sandbox.ts";
import { generate, Project } from "./project.ts";

describe.skipIf(lacks("django-admin"))("django", () => {
  test("the site passes Django's checks, and keeps its key when it is renamed", async () => {
    const project = await generate("django", {}, "site");
    const keyIn = (folder) => project.read(`${folder}/settings.py`).match(/^SECRET_KEY.*/m)[0];
    const key = keyIn("site_app");
    await project.sh("python3 manage.py migrate");
    await project.expectOutputIgnored();

    const place = { cwd: project.folder };
    await project.box.ok(["update"], { ...place, stdout: ["Already up to date"] });
    await project.box.ok(["update", "-s", "name=shop"], place);
    expect(keyIn("shop")).toBe(key);
    await project.sh("python3 manage.py check", { stdout: ["no issues"] });
  });
});

describe.skipIf(lacks("node", "npm"))("vite", () => {
  /** Only the caller's own settings say how npm reaches its registry. */
  function npmSandbox() {
    const box = sandbox();
    const { HOME, TMPDIR } = box.env;
    const folders = { XDG_CACHE_HOME: `${HOME}/.cache`, XDG_STATE_HOME: `${HOME}/.state` };
    box.env = { ...process.env, ...folders, XDG_CONFIG_HOME: `${HOME}/.config`, TMPDIR };
    delete box.env.BOOTSTRAP_ROOT_DIR;
    return box;
  }

  test("its cases pass", async () => {
    await npmSandbox().run(["test", "vite"]);
  });

  test("the project builds", async () => {
    const box = npmSandbox();
    await box.run(["vite", "--no-input", "-o", "My App", "-s", "template=react-ts"]);
    const project = new Project(box, "My App");
    expect(JSON.parse(project.read("package.json")).name).toBe("my-app");
    await project.sh("npm install --no-audit --no-fund; npm run build");
    expect(project.read("dist/index.html")).toContain("<title>my-app</title>");
    await project.expectOutputIgnored("package-lock.json");
  });
});

// Debian and conda-forge have no Phoenix installer, so this runs only where someone has added it.
const hasPhoenix = Bun.which("mix") && Bun.spawnSync(["mix", "phx.new", "--version"]).success;

describe.skipIf(!hasPhoenix)("phoenix", () => {
  function mixSandbox() {
    const box = sandbox();
    box.env.MIX_HOME = process.env.MIX_HOME ?? `${process.env.HOME}/.mix`;
    return box;
  }

  test("its cases pass", async () => {
    await mixSandbox().run(["test", "phoenix"]);
  });

  test("an update that changes the database keeps the key", async () => {
    const project = await generate("phoenix", {}, "shop", mixSandbox());
    const [key] = project.read("config/dev.exs").match(/secret_key_base: ".*"/);
    await project.box.ok(["update", "-o", "shop", "-s", "database=sqlite3"]);
    expect(project.read("mix.exs")).toContain("ecto_sqlite3");
    expect(project.read("config/dev.exs")).toContain(key);
  });
});
