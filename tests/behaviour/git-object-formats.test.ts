import { expect, test } from "bun:test";
import { join } from "node:path";
import { remote, withLocalHosts } from "../support/git-remotes.ts";
import { serveRepositories } from "../support/git-server.ts";
import { sandbox } from "../support/sandbox.ts";

function repositoryIn(format) {
  const box = withLocalHosts(sandbox());
  box.git("", "init", "-q", "-b", "main", `--object-format=${format}`, remote("spec"));
  const first = box.commit(remote("spec"), { "template/version": "1" });
  box.git(remote("spec"), "tag", "--annotate", "--message=One", "v1");
  box.commit(remote("spec"), { "template/version": "2" });
  return { box, first };
}

test.each([
  ["sha256", "sha1"],
  ["sha1", "sha256"],
  ["sha256", "sha256"],
])("a %s source works by any ref when git's default is %s", async (format, preferred) => {
  const { box, first } = repositoryIn(format);
  box.git("", "config", "--global", "init.defaultObjectFormat", preferred);
  // Forty digits are a whole SHA-1 id, and a short SHA-256 one.
  const refs = ["v1", first, first.slice(0, 8), first.slice(0, 40), first.toUpperCase()];
  for (const [index, ref] of refs.entries()) {
    const env = {
      XDG_CACHE_HOME: join(box.base, `cache-${index}`),
      GIT_DEFAULT_HASH: index % 2 === 0 ? preferred : undefined,
    };
    await box.ok([`gh:acme/spec#${ref}`, "-o", `p${index}`], { env });
    expect(box.files(`p${index}`)).toEqual({ version: "1" });
    expect(box.record(`p${index}`).specs[0].source.commit).toBe(first);
    await box.ok([`gh:acme/spec#${ref}`, "-o", `offline${index}`, "--offline"], { env });
  }
  await box.ok(["update", "-o", "p0", "--ref", "main"], { env: { GIT_DEFAULT_HASH: preferred } });
  expect(box.files("p0")).toEqual({ version: "2" });
});

test("a SHA-256 source works over HTTP", async () => {
  const { box, first } = repositoryIn("sha256");
  const { port } = serveRepositories(box.path("../remote"));
  await box.ok([`http://127.0.0.1:${port}/acme/spec#${first.slice(0, 12)}`]);
  expect(box.files()).toEqual({ version: "1" });
});

test("an id of the other format is an unknown commit", async () => {
  const { box } = repositoryIn("sha1");
  await box.fails([`gh:acme/spec#${"a".repeat(64)}`], ["no branch, tag or commit"]);
});

test("a server that refuses commit ids is asked for its history", async () => {
  const { box, first } = repositoryIn("sha1");
  box.git(remote("spec"), "tag", "--delete", "v1");
  // Protocol version 0 sends only the tips of refs.
  box.git("", "config", "--global", "protocol.version", "0");
  await box.ok([`gh:acme/spec#${first}`]);
  expect(box.files()).toEqual({ version: "1" });
});
