import { expect, test } from "bun:test";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { redirectTo, remote, withGitScript } from "../support/git-remotes.ts";
import { sandbox } from "../support/sandbox.ts";

const email = (address) => `[user]\nemail = ${address}\n`;
const rule = (condition, path = ".work") => `[includeIf "${condition}"]\npath = ${path}\n`;

function withConfig(files) {
  const box = sandbox().spec("s", { template: { "email.liquid": "{{ bootstrap.git_email }}" } });
  box.write({ ".work": email("work"), ...files }, box.home);
  const emailAt = async (folder) => {
    await box.ok(["s", "-o", join(box.home, folder)]);
    return box.read(join(box.home, folder, "email"));
  };
  return { box, emailAt };
}

test.each([
  ["gitdir:~/work/", "work/team/new", "work"],
  ["gitdir:~/work/", "workshop/new", "own"],
  ["gitdir:~/work/", ".hidden/work/new", "own"],
  ["gitdir:work/", ".hidden/work/new", "work"],
  ["gitdir:./work/", "work/new", "work"],
  ["gitdir:~/work/*/.git", "work/new", "work"],
  ["gitdir:~/work/*/.git", "work/team/new", "own"],
  ["gitdir:~/work", "work/new", "own"],
  ["gitdir:~/WORK/", "work/new", "own"],
  ["gitdir/i:~/WORK/", "work/new", "work"],
  ["gitdir:~/{work,job}/", "work/new", "own"],
  ["gitdir:~/[vw]ork/", "work/new", "work"],
])("includeIf %s gives a new project in %s the %s email", async (condition, folder, expected) => {
  const { box, emailAt } = withConfig({ ".gitconfig": email("own") + rule(condition) });
  expect(await emailAt(folder)).toBe(expected);
  box.git(join(box.home, folder), "init", "--quiet");
  const asGitSays = Bun.spawnSync(["git", "config", "user.email"], {
    cwd: join(box.home, folder),
    env: box.env,
  });
  expect(asGitSays.stdout.toString()).toBe(`${expected}\n`);
});

test("includes nest, keep their order, and follow symlinks", async () => {
  const { box, emailAt } = withConfig({
    ".gitconfig": rule("gitdir:~/early/") + email("own") + rule("gitdir:~/work/", "~/conf/work"),
    "conf/work": email("work") + rule("gitdir:client/", "client") + rule("gitdir:/", "absent"),
    "conf/client": email("client"),
  });
  expect(await emailAt("early/new")).toBe("own");
  expect(await emailAt("work/client/new")).toBe("client");
  symlinkSync("work", join(box.home, "shortcut"));
  expect(await emailAt("shortcut/new")).toBe("work");
});

test("a repository's own email wins, and one around the whole home hides no rule", async () => {
  const { box, emailAt } = withConfig({ ".gitconfig": email("own") + rule("gitdir:~/work/") });
  box.git(box.home, "init", "--quiet");
  expect(await emailAt("work/new")).toBe("work");
  box.git(box.home, "init", "--quiet", "work/mono");
  box.git(box.home, "init", "--quiet", "private");
  box.write({ ".gitconfig": email("own") + rule("gitdir:work/") }, box.home);
  expect(await emailAt("private/work/new")).toBe("own");
  box.git(join(box.home, "work/mono"), "config", "user.email", "mono");
  expect(await emailAt("work/mono/packages/new")).toBe("mono");
});

test("a conditional insteadOf applies to the fetch for a project there, and to its update", async () => {
  const box = sandbox();
  box.commit(remote("spec"), { "template/a": "1" });
  const nowhere = `[url "file://${box.base}/nowhere/"]\ninsteadOf = https://\n`;
  const work = redirectTo(`file://${box.base}/remote/`);
  box.write({ ".gitconfig": nowhere + rule("gitdir:~/work/"), ".work": work }, box.home);
  await box.fails(["gh:acme/spec"], ["cannot fetch", "nowhere"]);
  const project = join(box.home, "work/new");
  await box.ok(["gh:acme/spec", "-o", project]);
  box.commit(remote("spec"), { "template/a": "2" });
  await box.ok(["update"], { cwd: project });
  expect(box.files(project)).toEqual({ a: "2" });
});

test("a rule for the remote's URL applies to the fetch", async () => {
  const box = sandbox();
  box.commit(remote("spec"), { "template/a": "1" });
  const nowhere = `[url "file://${box.base}/nowhere/"]\ninsteadOf = https://\n`;
  const config = nowhere + rule("hasconfig:remote.*.url:https://github.com/acme/**");
  box.write({ ".gitconfig": config, ".work": redirectTo(`file://${box.base}/remote/`) }, box.home);
  await box.ok(["gh:acme/spec"]);
  expect(box.files()).toEqual({ a: "1" });
});

test("a folder that looks like a bare repository gives no settings", async () => {
  const { box, emailAt } = withConfig({ ".gitconfig": email("own") });
  box.write({ HEAD: "ref: refs/heads/main\n", config: email("planted") }, join(box.home, "bare"));
  for (const name of ["objects", "refs"]) mkdirSync(join(box.home, "bare", name));
  expect(await emailAt("bare/new")).toBe("own");
});

test("a git that exists but fails counts as no git", async () => {
  const { box } = withConfig({ ".gitconfig": email("own") });
  const env = withGitScript(box, "echo 'xcrun: error: invalid active developer path' >&2; exit 1");
  await box.fails([`file://${box.base}/spec`], ["need git", "Install git"], { env });
  await box.ok(["s"], { env });
  expect(box.files()).toEqual({ email: "" });
});

test("the email follows an out field, even if an earlier default has read it", async () => {
  const { box } = withConfig({ ".gitconfig": email("own") + rule("gitdir:~/work/") });
  const author = { type: "line", prompt: "? ", default: "{{ bootstrap.git_name }}me" };
  box.spec("s", { json: { author, out: { type: "line", prompt: "? " } } });
  const project = join(box.home, "work/new");
  await box.ok(["s", "--no-input", "--set", `out=${project}`]);
  expect(box.read(join(project, "email"))).toBe("work");
  expect(box.record(project).specs[0].bootstrap.git_email).toBe("work");
});
