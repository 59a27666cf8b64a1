import { expect, test } from "bun:test";
import {
  describeAddress,
  isGitSource,
  parseGitSource,
  refCandidates,
} from "../../../src/source/git-address.ts";
import { redactCredentials } from "../../../src/source/git-credentials.ts";
import { submoduleUrl } from "../../../src/source/git-submodules.ts";

test.each([
  ["gh:o/r", true],
  ["gl:o/r", true],
  ["https://host/r", true],
  ["git@host:r", true],
  ["git@[::1]:r", true],
  ["web", false],
  ["./git@host:r", false],
  ["builtin:go", false],
  ["ext::sh", false],
  ["a@b::c", false],
])("%s is a git source: %p", (text, expected) => {
  expect(isGitSource(text)).toBe(expected);
});

test.each([
  ["gh:o/r", "https://github.com/o/r", "", ""],
  ["gh:o/r/a/b/#v1", "https://github.com/o/r", "a/b", "v1"],
  ["gh:o/r/tree/main#fix/a", "https://github.com/o/r", "tree/main", "fix/a"],
  ["gl:g/sub/r//a", "https://gitlab.com/g/sub/r", "a", ""],
  ["gl:g/sub/r//", "https://gitlab.com/g/sub/r", "", ""],
  ["https://host:8443/r.git//./a#Fix", "https://host:8443/r.git", "a", "Fix"],
  ["https://host:8443/r//@scope/a#web@1.0", "https://host:8443/r", "@scope/a", "web@1.0"],
  ["https://[::1]:8443/r", "https://[::1]:8443/r", "", ""],
  ["https://host/a/b/tree/r.git", "https://host/a/b/tree/r.git", "", ""],
  ["https://github.com/o/r//tree/a", "https://github.com/o/r", "tree/a", ""],
  ["https://token@host/r", "https://host/r", "", ""],
  ["https://me@example.com:p#w@host/r//a#v1", "https://host/r", "a", "v1"],
  ["ssh://git:password@host:22/r//a", "ssh://git@host:22/r", "a", ""],
  ["git@host:o/r.git//a#v1", "git@host:o/r.git", "a", "v1"],
  ["file:///srv/my specs//a", "file:///srv/my specs", "a", ""],
  ["https://github.com/o/r?tab=readme-ov-file#usage", "https://github.com/o/r", "", ""],
  ["https://github.com/o/r/commit/abcdef1", "https://github.com/o/r", "", "abcdef1"],
  ["https://github.com/o/r/releases/tag/web%2Fv1", "https://github.com/o/r", "", "web/v1"],
  ["https://git.example.com/g/sub/r/-/tags/v1", "https://git.example.com/g/sub/r", "", "v1"],
])("%s is %s, folder %p, ref %p", (text, url, subdir, ref) => {
  expect(parseGitSource(text)).toEqual({ url, subdir, ref, fetchUrl: expect.any(String) });
  expect(parseGitSource(describeAddress({ url, subdir }))).toMatchObject({ url, subdir });
});

test.each([
  ["https://github.com/o/r/tree/main", "https://github.com/o/r", ["main:"]],
  ["https://github.com/o/r/tree/a/b/c/", "https://github.com/o/r", ["a/b/c:", "a/b:c", "a:b/c"]],
  ["https://github.com/o/r/blob/v1/a/spec.json#L3", "https://github.com/o/r", ["v1/a:", "v1:a"]],
  ["https://t@github.example.com/o/r/tree/caf%C3%A9", "https://github.example.com/o/r", ["café:"]],
  ["https://gitlab.com/g/s/r/-/tree/main?ref_type=heads", "https://gitlab.com/g/s/r", ["main:"]],
])("the page %s is in %s", (text, url, divisions) => {
  const address = parseGitSource(text);
  expect(address.url).toBe(url);
  expect(refCandidates(address).map(({ ref, subdir }) => `${ref}:${subdir}`)).toEqual(divisions);
});

test.each([
  ["https://u:p@host/r", "https://u:p@host/r"],
  ["https://me@example.com:p#w%2F@host/r", "https://me%40example.com:p%23w%2F@host/r"],
  ["ssh://git:password@host/r", "ssh://git@host/r"],
])("for %s, git gets %s", (text, fetchUrl) => {
  expect(parseGitSource(text).fetchUrl).toBe(fetchUrl);
});

test.each([
  ["gh:o", "names no repository"],
  ["gh:-o/r", "names no repository"],
  ["gh:SECRET@o/r", "names no repository"],
  ["gh:o/r/../x", "leaves the repository"],
  ["gh:o/r#-x", "cannot be a git ref"],
  ["gh:o/r#a..b", "cannot be a git ref"],
  ["ssh://-oX/r", "not a git URL"],
  ["ssh://u@-oX/r", "not a git URL"],
  ["ftp://u:SECRET@host/r?token=SECRET", "not a git URL"],
  ["https://u:SECRET@host/r\n", "not a git URL"],
  ["https://host/r?token=SECRET", "?query"],
  ["https://u:SECRET/a@host/r", "password with a /"],
  ["https://u:/SECRET@host/r", "password with a /"],
  ["https://u:SECRET//a@host/r", "password with a /"],
  ["https://u:SECRET#a/b@host/r", "password with a /"],
  ["https://u:a@SECRET/b@host/r", "password with a /"],
  ["https://u:123/SECRET@host/r", "password with a /"],
  ["https://SECRET/a@host/r", "password with a /"],
  ["ssh://git@host:o/r", "not a number"],
  ["https://github.com/o/r/tree/main/%2E%2E/x", "leaves the repository"],
  ["https://github.com/o/r/tree/main/web#v2", "# part"],
])("%p is refused: %s", (text, message) => {
  expect(() => parseGitSource(text)).toThrow(message);
  expect(() => parseGitSource(text)).not.toThrow("SECRET");
});

test.each([
  [
    "fatal: no 'https://u:a b/c@host/r'",
    "https://u:a%20b%2Fc@host/r",
    "fatal: no 'https://host/r'",
  ],
  ["fatal: no 'https://added@host/r'", "https://host/r", "fatal: no 'https://host/r'"],
  ["remote: bad token abc\nfatal: no", "https://abc@host/r", "\nfatal: no"],
  ["remote: acme/r is private", "https://acme:pw@host/acme/r", "remote: acme/r is private"],
])("git's error %p is redacted", (stderr, url, expected) => {
  expect(redactCredentials(stderr, url)).toBe(expected);
});

test.each([
  ["https://host/o/r", "../lib.git", "https://host/o/lib.git"],
  ["https://u:p@host/o/r/", "../../other/lib", "https://u:p@host/other/lib"],
  ["https://host/o/r", "./lib", "https://host/o/r/lib"],
  ["git@host:o/r", "../../other/lib", "git@host:other/lib"],
  ["git@host:/srv/r", "../lib", "git@host:/srv/lib"],
  ["file:///srv/r", "../lib", "file:///srv/lib"],
  ["/srv/r", "../lib", "/srv/lib"],
  ["https://host/r", "git://other/lib", "git://other/lib"],
  ["https://host/o/r", "../../../other/lib", undefined],
  ["https://host/r", "-u x", undefined],
  ["https://host/r", "https://other/%0Ahost=x", undefined],
  ["https://host/r", "", undefined],
])("in %s, the submodule URL %p is %p", (parent, url, expected) => {
  expect(submoduleUrl(parent, url)).toBe(expected);
});
