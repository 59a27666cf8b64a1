import { expect, test } from "bun:test";
import { lineEndOf } from "../../../src/generators/cookiecutter/file-content.ts";

const long = (length) => "x".repeat(length);

test.each([
  ["none", "a", "\n"],
  ["CRLF", "a\r\nb\r\n", "\r\n"],
  ["a final CR", "a\r", "\r"],
  ["CRLF, then LF", "a\r\nb\n", "\n"],
  ["LF, then CR", "a\nb\rc", "\r"],
  ["LF only after the first buffer", `a\r\n${long(9000)}\n`, "\r\n"],
  ["CR only after the first buffer", `a\n${long(9000)}\rb`, "\n"],
  ["a CRLF across two buffers", `a\r\n${long(8188)}\r\nb`, "\r\n"],
  ["a first line that ends across two buffers", `${long(8191)}\r\nb`, "\r\n"],
  ["a long first line", `${long(20000)}\r\n`, "\r\n"],
])("%s", (_, text, expected) => {
  expect(lineEndOf(Buffer.from(text))).toBe(expected);
});
