import { expect, onTestFinished, test } from "bun:test";
import { remote, withGitScript, withLocalHosts } from "../support/git-remotes.ts";
import { serveRepositories } from "../support/git-server.ts";
import { lacks } from "../support/machine.ts";
import { sandbox } from "../support/sandbox.ts";
import { executable } from "../support/tree.ts";

const CONTENT = "a large file\n";
const OID = Bun.SHA256.hash(CONTENT, "hex");
const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${OID}\nsize ${CONTENT.length}\n`;
const OBJECT = `.git/lfs/objects/${OID.slice(0, 2)}/${OID.slice(2, 4)}/${OID}`;

function withPointer(attributes = "*.bin filter=lfs -text\n") {
  const box = withLocalHosts(sandbox());
  box.commit(remote("specs"), {
    ".gitattributes": attributes,
    "web/template/large.bin": executable(POINTER),
    "web/template/#1, [caf\u00e9].bin": POINTER,
    "plain/template/b": "b",
  });
  return box;
}

test.skipIf(lacks("git-lfs"))("LFS content is fetched, once the repository has it", async () => {
  const box = withPointer();
  await box.fails(["gh:acme/specs/web"], ["web/template/large.bin", "LFS", "could not be fetched"]);
  box.write({ [OBJECT]: CONTENT }, remote("specs"));
  box.git("", "config", "--global", "lfs.fetchexclude", "*.bin");
  await box.ok(["gh:acme/specs/web"]);
  expect(box.files()).toEqual({ "large.bin": executable(CONTENT), "#1, [caf\u00e9].bin": CONTENT });
});

test.skipIf(lacks("git-lfs"))(
  "LFS over HTTP uses the URL's credentials, and keeps none",
  async () => {
    const box = withPointer();
    const repositories = serveRepositories(box.path("../remote"));
    let hasObject = false;
    const server = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch(request) {
        const { origin, pathname, search } = new URL(request.url);
        if (request.headers.get("authorization") !== `Basic ${btoa("user:s3cr3t")}`) {
          return new Response("", { status: 401, headers: { "www-authenticate": "Basic" } });
        }
        if (pathname === "/object") return new Response(CONTENT);
        if (!pathname.endsWith("/objects/batch")) {
          return fetch(`http://127.0.0.1:${repositories.port}${pathname}${search}`, request);
        }
        if (!hasObject) return new Response("", { status: 404 });
        const actions = { download: { href: `${origin}/object` } };
        return Response.json({ objects: [{ oid: OID, size: CONTENT.length, actions }] });
      },
    });
    onTestFinished(() => server.stop(true));
    const source = `http://user:s3cr3t@127.0.0.1:${server.port}/acme/specs//web`;
    const outputs = [await box.fails([source], ["could not be fetched"]), box.tree(box.home)];
    hasObject = true;
    outputs.push(await box.ok([source]), box.tree(box.home));
    expect(box.read("large.bin")).toBe(CONTENT);
    expect(JSON.stringify(outputs)).not.toContain("s3cr3t");
  },
);

test("without git-lfs, only a spec with an LFS file fails, and says what to install", async () => {
  const box = withPointer();
  const env = withGitScript(box, 'case " $* " in *" lfs "*) exit 1;; esac; exec "$GIT" "$@"');
  await box.fails(["gh:acme/specs/web"], ["web/template/large.bin", "Install git-lfs"], { env });
  await box.ok(["gh:acme/specs/plain"], { env });
  expect(box.files()).toEqual({ b: "b" });
});

test("a pointer that LFS does not track is copied, with a warning", async () => {
  const box = withPointer("");
  await box.ok(["gh:acme/specs/web"], {
    stderr: ["warning: web/template/large.bin", "LFS pointer"],
  });
  expect(box.read("large.bin")).toBe(POINTER);
});
