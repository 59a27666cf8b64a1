// The shape of `.bootstrap.json`. Version 2 only adds optional members to version 1, so one schema
// reads both. docs/reference/record.md describes the members.
import { type Static, type TSchema, Type } from "typebox";
import { EXECUTABLE, LINK, PLAIN } from "../base/blobs.ts";

const mapOf = <T extends TSchema>(value: T) =>
  Type.Unsafe<Record<string, Static<T>>>(Type.Object({}, { additionalProperties: value }));

const text = Type.String();

const source = Type.Union([
  Type.Object({ kind: Type.Union([Type.Literal("builtin"), Type.Literal("root")]), name: text }),
  Type.Object({ kind: Type.Literal("path"), path: text }),
  Type.Object({ kind: Type.Literal("git"), url: text, subdir: text, ref: text, commit: text }),
]);

const file = Type.Object({
  mode: Type.Union([Type.Literal(PLAIN), Type.Literal(EXECUTABLE), Type.Literal(LINK)]),
  id: Type.Optional(text),
  lf: Type.Optional(text),
  stable: Type.Optional(text),
  policy: Type.Optional(
    Type.Union([Type.Literal("once"), Type.Literal("merge"), Type.Literal("edit")]),
  ),
  random: Type.Optional(Type.Boolean()),
  private: Type.Optional(Type.Boolean()),
  existed: Type.Optional(Type.Boolean()),
  skipped: Type.Optional(Type.Boolean()),
});

const appliedSpec = Type.Object({
  name: text,
  instance: Type.Optional(text),
  source,
  answers: mapOf(Type.Union([text, Type.Number(), Type.Boolean(), Type.Array(text)])),
  bootstrap: Type.Object({ date: text, folder: text, git_email: text, git_name: text }),
  files: mapOf(file),
  bases: Type.Optional(mapOf(Type.Union([text, Type.Object({ base64: text })]))),
  emptyFolders: Type.Optional(Type.Array(text)),
  secrets: Type.Optional(Type.Array(text)),
  skip: Type.Optional(Type.Array(text)),
  state: Type.Optional(mapOf(Type.Union([text, Type.Boolean()]))),
  privateKey: Type.Optional(text),
});

export type RecordedFile = Static<typeof file>;
export type AppliedSpec = Static<typeof appliedSpec>;

export function objectSchemas(): Record<string, TSchema> {
  return {
    appliedSpec,
    privateFiles: Type.Object({ version: Type.Literal(1), files: mapOf(file) }),
  };
}
