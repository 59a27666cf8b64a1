import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { decodeStrictly, decodeText, wideEncodingOf } from "../../../src/base/encoding.ts";

const latin1 = (text) => Buffer.from(text, "latin1");
const utf32le = (text) =>
  Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);
const ENCODERS = {
  "utf-8": (text) => Buffer.from(text),
  "utf-16le": (text) => Buffer.from(text, "utf16le"),
  "utf-16be": (text) => Buffer.from(text, "utf16le").swap16(),
  "utf-32le": utf32le,
  "utf-32be": (text) => utf32le(text).swap32(),
};
const TEXTS = ["{}", '{"a": "Zoë 😀"}\r\n', "a: 一二三四五六七八九十\n", "Привет, {{ name }}\n"];

test.each(Object.keys(ENCODERS))("%s is read with and without a byte-order mark", (name) => {
  for (const text of TEXTS) {
    for (const mark of ["", "\ufeff"]) {
      const bytes = ENCODERS[name](mark + text);
      expect(wideEncodingOf(bytes) ?? "utf-8", text).toBe(name);
      expect(decodeStrictly(bytes)).toBe(text);
      expect(decodeText(bytes)).toEqual({ text });
    }
  }
});

test.each([
  ["nothing", "", { text: "" }],
  ["Windows-1252", "caf\xe9 \x96 \x80", { text: "café – €" }],
  ["a NUL in UTF-8", "a\0bcdefgh", { text: "a\0bcdefgh" }],
  ["a stray byte", "Zo\xc3\xab \xe9", { text: "Zoë é", doubt: { kind: "stray byte", offset: 4 } }],
  [
    "more stray bytes than UTF-8",
    "\xe9t\xe9 \xc3\xab",
    { text: "été ë", doubt: { kind: "stray byte", offset: 0 } },
  ],
  [
    "a stray byte after a mark",
    "\xef\xbb\xbfa\xe9",
    { text: "aé", doubt: { kind: "stray byte", offset: 1 } },
  ],
  [
    "a character that is cut short",
    "\xe6\x97\xa5\xe6",
    { text: "日æ", doubt: { kind: "stray byte", offset: 1 } },
  ],
  [
    "Windows-1252 that forms UTF-8 by accident",
    "\xab\xa0\xe9t\xe9\xa0\xbb",
    { text: "«\xa0été\xa0»", doubt: { kind: "code page", offset: 4 } },
  ],
  ["Cyrillic", "a \xc8\xec\xff", { text: "a Èìÿ", doubt: { kind: "code page", offset: 2 } }],
  [
    "Shift JIS",
    "\x93\xfa\x96\x7b\x8c\xea\x81\x42",
    { text: "“ú–{Œê\x81B", doubt: { kind: "code page", offset: 6 } },
  ],
  ["UTF-16 of odd length", "\xff\xfea\0b", undefined],
  ["UTF-16 with half a pair", "\xff\xfea\0\0\xd8", undefined],
  ["UTF-32 beyond Unicode", "\xff\xfe\0\0\0\0\x11\0", undefined],
])("decodeText: %s", (_, bytes, expected) => {
  expect(decodeText(latin1(bytes))).toEqual(expected);
});

test.each(["caf\xe9", "Zo\xc3\xab \xe9", "\xed\xa0\x80", "\xc0\xaf"])(
  "decodeStrictly refuses %j",
  (bytes) => {
    expect(decodeStrictly(latin1(bytes))).toBeUndefined();
  },
);

test("a stray byte never changes the UTF-8 text around it", () => {
  const text = fc.string({ unit: "grapheme" }).map((part) => `é${part}`);
  fc.assert(
    fc.property(text, text, fc.integer({ min: 0xa0, max: 0xff }), (before, after, byte) => {
      const bytes = Buffer.concat([Buffer.from(before), Buffer.of(byte), Buffer.from(after)]);
      expect(decodeText(bytes)).toEqual({
        text: before + String.fromCharCode(byte) + after,
        doubt: { kind: "stray byte", offset: before.length },
      });
    }),
    { seed: 1 },
  );
});
