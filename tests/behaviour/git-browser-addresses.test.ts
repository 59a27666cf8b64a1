import { expect, test } from "bun:test";
import { remote, withLocalHosts } from "../support/git-remotes.ts";
import { sandbox } from "../support/sandbox.ts";

function withBranches() {
  const box = withLocalHosts(sandbox());
  const folder = remote("specs");
  const first = box.commit(folder, { "my web/template/a": "old", "my web/spec.json": "{}" });
  box.git(folder, "branch", "release/1.x");
  box.commit(folder, { "my web/template/a": "new" });
  return { box, first };
}

test("an address from a browser is divided into ref and subdirectory, offline too", async () => {
  const { box, first } = withBranches();
  const pages = [
    ["https://github.com/acme/specs/tree/main/my%20web", "main", "new"],
    ["https://github.com/acme/specs/tree/HEAD/my%20web/", "", "new"],
    ["https://github.com/acme/specs/tree/release/1.x/my%20web#readme", "release/1.x", "old"],
    ["https://github.com/acme/specs/tree/main/my%20web?tab=readme-ov-file#usage", "main", "new"],
    ["https://github.com/acme/specs/blob/main/my%20web/README.md#usage", "main", "new"],
    [`https://github.com/acme/specs/blob/${first}/my%20web/spec.json#L1`, first, "old"],
    [
      "https://gitlab.com/acme/specs/-/tree/release/1.x/my%20web?ref_type=heads",
      "release/1.x",
      "old",
    ],
  ];
  for (const [index, [page, ref, content]] of pages.entries()) {
    for (const options of [[], ["--offline"]]) {
      const out = `p${index}${options}`;
      await box.ok([page, "-o", out, ...options]);
      expect(box.files(out)).toEqual({ a: content });
      const url = page.split("/").slice(0, 5).join("/");
      expect(box.record(out).specs[0].source).toMatchObject({ url, ref, subdir: "my web" });
    }
  }
});

test("it can be the root, and a wrong ref or folder in it is named", async () => {
  const { box } = withBranches();
  const tree = "https://github.com/acme/specs/tree";
  await box.expect(["list", "-d", `${tree}/release/1.x`], { stdout: ["my web"] });
  await box.fails([`${tree}/mian/web`], ['"mian"', 'Did you mean "main"?']);
  await box.fails([`${tree}/release/1.x/api`], ['no folder "api"']);
  await box.fails([`${tree}/release/1.x`], ["Try gh:acme/specs/my web#release/1.x"]);
});
