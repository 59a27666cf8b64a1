// Matches the arguments of a call to the parameters of a built-in function.
import { raise } from "../errors.ts";
import { type Arguments, asInt, asText, Builtin, type Value, wrongType } from "./values.ts";

export const NO_KEYWORDS: ReadonlyMap<string, Value> = new Map();
export const NO_ARGUMENTS: Arguments = { positional: [], keywords: NO_KEYWORDS };

/** A method, a filter or a test: something that is applied to a value. */
export type Method<Self> = (self: Self, args: Arguments) => Value;

/**
 * `signature` lists Python's parameter names. `?` marks an optional one, which is `undefined` when
 * it is left out, and a final `/` forbids keywords: "old new count? /".
 */
export function bind(signature: string, { positional, keywords }: Arguments): Value[] {
  if (positional.length + keywords.size === 0 && /^(\w+\?|$)/.test(signature)) return [];
  const parameters = signature.split(" ").filter((word) => word !== "" && word !== "/");
  if (positional.length > parameters.length) {
    raise(`expected at most ${parameters.length} arguments, but got ${positional.length}`);
  }
  const bound = [...positional];
  for (const [name, value] of keywords) {
    const index = parameters.findIndex((word) => word === name || word === `${name}?`);
    if (index === -1 || signature.endsWith("/")) raise(`unexpected keyword argument '${name}'`);
    if (bound[index] !== undefined) raise(`the argument '${name}' is given twice`);
    bound[index] = value;
  }
  const missing = parameters.find((word, at) => !word.endsWith("?") && bound[at] === undefined);
  return missing === undefined ? bound : raise(`the argument '${missing}' is missing`);
}

export function method<Self = Value>(
  signature: string,
  run: (self: Self, ...args: Value[]) => Value,
): Method<Self> {
  return (self, args) => run(self, ...bind(signature, args));
}

export function builtin(signature: string, run: (...args: Value[]) => Value): Builtin {
  return new Builtin((args) => run(...bind(signature, args)));
}

/** A Map, so that no name finds a property of Object.prototype. */
export function table<T>(entries: Record<string, T>): ReadonlyMap<string, T> {
  return new Map(Object.entries(entries));
}

export function textArgument(value: Value): string {
  return asText(value) ?? wrongType("a string", value);
}

export function intArgument(value: Value): bigint {
  return asInt(value) ?? wrongType("an integer", value);
}

/** An integer that counts or indexes something, and so must fit in 64 bits. */
export function sizeArgument(value: Value): number {
  const size = intArgument(value);
  return size === BigInt.asIntN(64, size) ? Number(size) : raise("the integer is too large");
}
