// Matches the arguments of a call to the parameters of a built-in function.
import { raise } from "../errors.ts";
import { type Arguments, asInt, asText, Builtin, type Value, wrongType } from "./values.ts";

export const NO_KEYWORDS: ReadonlyMap<string, Value> = new Map();
export const NO_ARGUMENTS: Arguments = { positional: [], keywords: NO_KEYWORDS };

/** A method, a filter or a test: something that is applied to a value. */
export type Method<Self> = (self: Self, args: Arguments) => Value;

interface Parameters {
  readonly names: readonly string[];
  readonly required: number;
  readonly allowsKeywords: boolean;
}

const parsedSignatures = new Map<string, Parameters>();

function parametersOf(signature: string): Parameters {
  let parameters = parsedSignatures.get(signature);
  if (!parameters) {
    const names = signature.match(/\w+/g) ?? [];
    const required = names.length - (signature.split("?").length - 1);
    parameters = { names, required, allowsKeywords: !signature.endsWith("/") };
    parsedSignatures.set(signature, parameters);
  }
  return parameters;
}

/**
 * `signature` lists Python's parameter names. `?` marks an optional one, which is `undefined` when
 * it is left out, and a final `/` forbids keywords: "old new count? /".
 */
export function bind(signature: string, { positional, keywords }: Arguments): readonly Value[] {
  const { names, required, allowsKeywords } = parametersOf(signature);
  if (positional.length > names.length) {
    raise(`expected at most ${names.length} arguments, but got ${positional.length}`);
  }
  if (keywords.size === 0 && positional.length >= required) return positional;
  const bound = [...positional];
  for (const [name, value] of keywords) {
    const index = allowsKeywords ? names.indexOf(name) : -1;
    if (index === -1) raise(`unexpected keyword argument '${name}'`);
    if (bound[index] !== undefined) raise(`the argument '${name}' is given twice`);
    bound[index] = value;
  }
  const missing = names.find((_, index) => index < required && bound[index] === undefined);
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

/** A flag that Python reads as a 32-bit integer, such as `reverse`. */
export function flagArgument(value: Value): boolean {
  const flag = intArgument(value);
  return flag === BigInt.asIntN(32, flag) ? flag !== 0n : raise("the integer is too large");
}
