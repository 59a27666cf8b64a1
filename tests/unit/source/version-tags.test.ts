import { expect, test } from "bun:test";
import { findNewerTag } from "../../../src/source/version-tags.ts";

/** A tag that ends in `*` is at the pinned commit. */
const tagsOf = (text) =>
  new Map(text.split(" ").map((tag) => [tag.replace("*", ""), tag.endsWith("*") ? "pin" : tag]));

test.each([
  ["v1.9.0", "v1.9.0* v1.10.0 v1.2.0", "v1.10.0"],
  ["v2.0.0", "v1.0.0 v2.0.0*", undefined],
  ["v1", "v1* v2 v2.0.0", "v2.0.0"],
  ["1.0", "1.0* v1.1", "v1.1"],
  ["2024.05", "2024.05* 2024.11 20250101", "2024.11"],
  ["v1.0.0", "v1.0.0* v2.0.0-rc.1 v2.0.0b1 v2.0.0-0 nightly", undefined],
  ["v2.0.0-rc.2", "v2.0.0-rc.2* v2.0.0-rc.10 v1.0.0", "v2.0.0-rc.10"],
  ["v2.0.0-rc.2", "v2.0.0-rc.2* v2.0.0-rc.10 v2.0.0", "v2.0.0"],
  ["v1.0.0", "v1.0.0* v1.0.0+build.2", undefined],
  ["v2", "v2* v2.1.0 v2.3.0*", undefined],
  ["web-v1.0", "web-v1.0* web-v1.1 api-v9.0 v5.0", "web-v1.1"],
  ["web@1.0.0", "web@1.0.0* web@1.0.1", "web@1.0.1"],
  ["stable", "stable* v1.0* v1.1", "v1.1"],
  [undefined, "v1.0* v1.1", "v1.1"],
  [undefined, "v1.0 v1.1*", undefined],
])("pinned to %p among %p, the newer tag is %p", (tag, tags, newer) => {
  const expected = newer && { tag: newer, isCertain: true };
  expect(findNewerTag(tagsOf(tags), { tag, commit: "pin" })).toEqual(expected);
});

test("for a commit without a version, the newest release is only a candidate", () => {
  const found = findNewerTag(tagsOf("v1.0 v1.1 v2.0-rc1"), { commit: "pin" });
  expect(found).toEqual({ tag: "v1.1", isCertain: false });
});
