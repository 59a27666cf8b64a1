// Python's values. An int is a bigint, a float is a number, None is null and a list is an array.
import { raise, unsupported } from "../errors.ts";

export type Value = null | boolean | bigint | number | string | Value[] | PyObject;

export interface Arguments {
  readonly positional: readonly Value[];
  readonly keywords: ReadonlyMap<string, Value>;
}

/** Every other value. A template sees only what these methods return, never a JavaScript property. */
export abstract class PyObject {
  abstract readonly typeName: string;
  attribute?(name: string): Value | undefined;
  call?(args: Arguments): Value;
  iterate?(): Iterable<Value>;
  length?(): number;
  /** Missing where Python would print a memory address. */
  repr?(): string;
  str?(): string;
}

export class Tuple extends PyObject {
  readonly typeName = "tuple";

  /** `fields` names the items of a named tuple. */
  constructor(
    readonly items: readonly Value[],
    readonly fields: readonly string[] = [],
  ) {
    super();
  }

  override attribute(name: string): Value | undefined {
    return this.items[this.fields.indexOf(name)];
  }

  override iterate(): Iterable<Value> {
    return this.items;
  }

  override length(): number {
    return this.items.length;
  }
}

/** A string that is marked as safe HTML. Plain text that is added to it gets escaped. */
export class Markup extends PyObject {
  readonly typeName = "Markup";

  constructor(readonly text: string) {
    super();
  }

  override str(): string {
    return this.text;
  }
}

/** Jinja's StrictUndefined. Only an inline `if` without `else` gives the lenient kind. */
export class Undefined extends PyObject {
  readonly typeName = "Undefined";

  constructor(
    private readonly reason: string,
    readonly isStrict = true,
  ) {
    super();
  }

  fail(): never {
    return raise(this.reason, "Check the spelling, or give it a value with the default filter.");
  }

  failIfStrict(): void {
    if (this.isStrict) this.fail();
  }

  override call(): never {
    return this.fail();
  }

  override iterate(): Iterable<Value> {
    this.failIfStrict();
    return [];
  }

  override length(): number {
    this.failIfStrict();
    return 0;
  }

  override repr(): string {
    return "Undefined";
  }

  override str(): string {
    this.failIfStrict();
    return "";
  }
}

export class Range extends PyObject {
  readonly typeName = "range";
  readonly count: bigint;

  constructor(
    readonly start: bigint,
    readonly stop: bigint,
    readonly step: bigint,
  ) {
    super();
    const count = (stop - start + step + (step > 0n ? -1n : 1n)) / step;
    this.count = count > 0n ? count : 0n;
  }

  override attribute(name: string): Value | undefined {
    if (name === "start" || name === "stop" || name === "step") return this[name];
    return name === "count" || name === "index" ? unsupported(`range.${name}`) : undefined;
  }

  override *iterate(): Iterable<Value> {
    for (let index = 0n; index < this.count; index++) yield this.start + index * this.step;
  }

  override length(): number {
    const length = Number(this.count);
    return Number.isSafeInteger(length) ? length : unsupported("the length of such a long range");
  }

  override repr(): string {
    return `range(${this.start}, ${this.stop}${this.step === 1n ? "" : `, ${this.step}`})`;
  }
}

/** What `map`, `select` and similar filters return. It has no length and can be read only once. */
export class LazySequence extends PyObject {
  readonly typeName = "generator";
  private readonly iterator: Iterator<Value>;
  private isRunning = false;

  constructor(items: Iterable<Value>) {
    super();
    this.iterator = items[Symbol.iterator]();
  }

  /** The iterator has no `return`, so leaving a loop early keeps the remaining items. */
  override iterate(): Iterable<Value> {
    return { [Symbol.iterator]: () => ({ next: () => this.next() }) };
  }

  private next(): IteratorResult<Value> {
    if (this.isRunning) raise("a generator reads from itself");
    this.isRunning = true;
    const result = this.iterator.next();
    this.isRunning = false;
    return result;
  }
}

export class Builtin extends PyObject {
  readonly typeName = "function";

  constructor(
    private readonly run: (args: Arguments) => Value,
    private readonly attributes?: ReadonlyMap<string, Value>,
  ) {
    super();
  }

  override call(args: Arguments): Value {
    return this.run(args);
  }

  override attribute(name: string): Value {
    return this.attributes?.get(name) ?? unsupported(`the attribute '${name}' of a function`);
  }
}

export function typeName(value: Value): string {
  if (value === null) return "NoneType";
  if (typeof value === "object") return Array.isArray(value) ? "list" : value.typeName;
  if (typeof value === "string") return "str";
  if (typeof value === "boolean") return "bool";
  return typeof value === "bigint" ? "int" : "float";
}

/** The text of a str or a Markup. */
export function asText(value: Value): string | undefined {
  if (typeof value === "string") return value;
  return value instanceof Markup ? value.text : undefined;
}

/** The value of an int or a bool. */
export function asInt(value: Value): bigint | undefined {
  if (typeof value === "boolean") return value ? 1n : 0n;
  return typeof value === "bigint" ? value : undefined;
}

export function asNumber(value: Value): bigint | number | undefined {
  return typeof value === "number" ? value : asInt(value);
}

/** The items of a list or a tuple. */
export function asItems(value: Value): readonly Value[] | undefined {
  if (Array.isArray(value)) return value;
  return value instanceof Tuple ? value.items : undefined;
}

/** Gives `text` the type of `original`, as the methods of Markup do. */
export function sameKind(original: Value, text: string): Value {
  return original instanceof Markup ? new Markup(text) : text;
}

export function isTruthy(value: Value): boolean {
  if (typeof value === "number") return value !== 0;
  if (typeof value !== "object" || value === null) return Boolean(value);
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Markup) return value.text !== "";
  return value.length?.() !== 0;
}

export function wrongType(expected: string, value: Value): never {
  if (value instanceof Undefined) value.fail();
  return raise(`expected ${expected}, but got ${typeName(value)}`);
}
