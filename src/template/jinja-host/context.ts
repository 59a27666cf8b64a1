// The variables of a Jinja template, and how they are sent to a rendering child process.

import { fail } from "../../base/errors.ts";
import { Dict, deepCopy, OrderedDict, type Value } from "../jinja/index.ts";

/** What a template sees. Rendering can change it, with `cookiecutter.update(…)`. */
export type Context = { cookiecutter: Dict; _cookiecutter?: Dict };

export function copyContext(context: Context): Context {
  const copies = Object.entries(context).map(([name, value]) => [name, deepCopy(value)]);
  return Object.fromEntries(copies);
}

type Scalar = null | boolean | string | bigint | number;
export type Packed =
  Scalar | Packed[] | { readonly isOrdered: boolean; readonly entries: Packed[][] };

/** A form of the context that can be sent to another process. */
export type PackedContext = readonly (readonly [string, Packed])[];

export function pack(value: Value): Packed {
  if (Array.isArray(value)) return value.map(pack);
  if (value === null || typeof value !== "object") return value;
  if (!(value instanceof Dict)) {
    fail(
      "a slow or large template cannot be rendered while `cookiecutter` holds a value that is not JSON",
      "Store only strings, numbers, lists and dictionaries with cookiecutter.update().",
    );
  }
  const entries = [...value.entries()].map(([key, item]) => [pack(key), pack(item)]);
  return { isOrdered: value instanceof OrderedDict, entries };
}

export function unpack(packed: Packed): Value {
  if (Array.isArray(packed)) return packed.map(unpack);
  if (packed === null || typeof packed !== "object") return packed;
  const entries = packed.entries.map((pair) => pair.map(unpack) as [Value, Value]);
  return packed.isOrdered ? new OrderedDict(entries) : new Dict(entries);
}

export function packContext(context: Context): PackedContext {
  return Object.entries(context).map(([name, value]) => [name, pack(value)]);
}

export function unpackContext(packed: PackedContext): Context {
  return Object.fromEntries(packed.map(([name, value]) => [name, unpack(value)])) as Context;
}
