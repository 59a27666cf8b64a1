import { MASK } from "../base/secrets.ts";
import type { Value } from "../spec/fields/field.ts";

export const FACT_NAMES = ["date", "folder", "git_email", "git_name"] as const;

/** The `bootstrap.*` values. */
export type Facts = Readonly<Record<(typeof FACT_NAMES)[number], string>>;

export interface ScopeSnapshot {
  readonly facts: Facts;
  readonly values: ReadonlyMap<string, Value | Facts>;
  readonly computed: ReadonlyMap<string, string>;
}

/** The variables that a template sees. It tracks which are read, to tell what depends on a secret. */
export class Scope {
  /** No prototype, so that `constructor` and `__proto__` are names like any other. */
  readonly variables: Record<string, unknown> = Object.create(null);
  /** The variables that are computed fields, and their text. */
  readonly computed = new Map<string, string>();
  private readonly secretNames = new Set<string>();
  private readonly values = new Map<string, Value | Facts>();
  private reads = new Set<string>();

  constructor(private readonly facts: Facts) {
    this.define("bootstrap", facts, false);
  }

  define(name: string, value: Value | Facts, isSecret: boolean): void {
    this.values.set(name, value);
    this.computed.delete(name);
    if (isSecret) this.secretNames.add(name);
    else this.secretNames.delete(name);
    Object.defineProperty(this.variables, name, {
      configurable: true,
      enumerable: true,
      get: () => {
        this.reads.add(name);
        return value;
      },
    });
  }

  /** A copy of this scope with one more variable. */
  with(name: string, value: Value | Facts, isSecret: boolean): Scope {
    const copy = new Scope(this.facts);
    for (const [other, known] of this.values)
      copy.define(other, known, this.secretNames.has(other));
    for (const [other, text] of this.computed) copy.computed.set(other, text);
    copy.define(name, value, isSecret);
    return copy;
  }

  /** A copy with a mask in place of each secret, or undefined if there is no secret. */
  withSecretsMasked(): Scope | undefined {
    if (this.secretNames.size === 0) return undefined;
    const copy = new Scope(this.facts);
    for (const [name, value] of this.values) {
      const mask = Array.isArray(value) ? value.map(() => MASK) : value && MASK;
      copy.define(name, this.secretNames.has(name) ? mask : value, false);
    }
    return copy;
  }

  /** The values as plain data for another process. This does not count as reading them. */
  snapshot(): ScopeSnapshot {
    return { facts: { ...this.facts }, values: this.values, computed: this.computed };
  }

  /** The copy tracks reads, but only the original knows which variables are secret. */
  static from({ facts, values, computed }: ScopeSnapshot): Scope {
    const scope = new Scope(facts);
    for (const [name, value] of values) scope.define(name, value, false);
    for (const [name, text] of computed) scope.computed.set(name, text);
    return scope;
  }

  /** The names that were read since the last call. */
  takeReads(): Set<string> {
    const { reads } = this;
    this.reads = new Set();
    return reads;
  }

  anySecret(names: ReadonlySet<string>): boolean {
    return !this.secretNames.isDisjointFrom(names);
  }
}
