// Python's dict: any hashable key, in insertion order.
import { checkItems, joinMapped, step, stepOver } from "../budget.ts";
import { raise, unsupported } from "../errors.ts";
import { asNumber, asText, PyObject, Tuple, typeName, Undefined, type Value } from "./values.ts";

export type Entry = readonly [key: Value, value: Value];

export function isHashable(value: Value): boolean {
  step();
  if (value instanceof Tuple) return value.items.every(isHashable);
  return !Array.isArray(value) && !(value instanceof Dict);
}

/** Equal values, such as 1, 1.0 and True, get the same hash. Only a plain string is its own hash. */
export function hashOf(key: Value): string {
  const text = asText(key);
  stepOver(text);
  if (text !== undefined) return text.startsWith("\0") ? `\0s${text}` : text;
  if (key === null) return "\0None";
  const number = asNumber(key);
  if (Number.isNaN(number)) unsupported("nan as a key");
  if (number !== undefined) return numberHash(number);
  if (key instanceof Tuple) {
    return `\0t${joinMapped(key.items, "", (item) => lengthPrefixed(hashOf(item)))}`;
  }
  if (key instanceof Undefined) {
    key.failIfStrict();
    return "\0Undefined";
  }
  if (isHashable(key)) unsupported(`a ${typeName(key)} as a key`);
  return raise(`a ${typeName(key)} cannot be a key`);
}

function numberHash(number: bigint | number): string {
  if (typeof number === "number" && !Number.isInteger(number)) return `\0f${number}`;
  const digits = BigInt(number).toString(16);
  stepOver(digits);
  return `\0i${digits}`;
}

function lengthPrefixed(text: string): string {
  return `${text.length}:${text}`;
}

export class Dict extends PyObject {
  readonly typeName: string = "dict";
  private readonly byHash = new Map<string, Entry>();
  private keyChanges = 0;

  constructor(entries: Iterable<Entry> = []) {
    super();
    for (const [key, value] of entries) this.set(key, value);
  }

  get size(): number {
    return this.byHash.size;
  }

  get(key: Value): Value | undefined {
    return this.byHash.get(hashOf(key))?.[1];
  }

  has(key: Value): boolean {
    return this.byHash.has(hashOf(key));
  }

  set(key: Value, value: Value): void {
    const hash = hashOf(key);
    const old = this.byHash.get(hash);
    if (!old) this.keyChanges++;
    checkItems(this.size);
    this.byHash.set(hash, [old ? old[0] : key, value]);
  }

  delete(key: Value): void {
    if (this.byHash.delete(hashOf(key))) this.keyChanges++;
  }

  entries(): IteratorObject<Entry, undefined> {
    return this.entriesSince(this.keyChanges);
  }

  private *entriesSince(keyChanges: number): Generator<Entry, undefined> {
    for (const entry of this.byHash.values()) {
      if (keyChanges !== this.keyChanges) break;
      step();
      yield entry;
    }
    if (keyChanges !== this.keyChanges) raise("the keys of a dict changed during a loop over it");
  }

  keys(): IteratorObject<Value> {
    return this.entries().map(([key]) => key);
  }

  values(): IteratorObject<Value> {
    return this.entries().map(([, value]) => value);
  }

  /** A dict of the same class. */
  withEntries(entries: Iterable<Entry>): Dict {
    return new Dict(entries);
  }

  override iterate(): Iterable<Value> {
    return this.keys();
  }

  override length(): number {
    return this.size;
  }
}

/** What cookiecutter reads JSON objects into. It differs from a dict mainly in how it prints. */
export class OrderedDict extends Dict {
  override readonly typeName = "OrderedDict";

  override withEntries(entries: Iterable<Entry>): Dict {
    return new OrderedDict(entries);
  }
}

/** The live result of `keys()`, `values()` or `items()`. */
export class DictView extends PyObject {
  readonly typeName: string;

  constructor(
    readonly dict: Dict,
    readonly part: "keys" | "values" | "items",
  ) {
    super();
    this.typeName = `${dict instanceof OrderedDict ? "odict" : "dict"}_${part}`;
  }

  override attribute(name: string): undefined {
    if (name === "isdisjoint" || name === "mapping") unsupported(`${this.typeName}.${name}`);
  }

  override iterate(): Iterable<Value> {
    if (this.part === "items") return this.dict.entries().map((entry) => new Tuple(entry));
    return this.part === "keys" ? this.dict.keys() : this.dict.values();
  }

  override length(): number {
    return this.dict.size;
  }
}
