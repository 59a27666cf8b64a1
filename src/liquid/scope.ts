import type { Value } from "../spec/spec.ts";

export const FACT_NAMES = ["date", "folder", "git_email", "git_name"] as const;

/** The `bootstrap.*` values. */
export type Facts = Readonly<Record<(typeof FACT_NAMES)[number], string>>;

/** The variables that Liquid sees. It notes which are read, to tell what derives from a secret. */
export class Scope {
  /** No prototype, so that `constructor` and `__proto__` are names like any other. */
  readonly variables: Record<string, unknown> = Object.create(null);
  private readonly secretNames = new Set<string>();
  private reads = new Set<string>();

  constructor(facts: Facts) {
    this.define("bootstrap", facts, false);
  }

  define(name: string, value: Value | Facts, isSecret: boolean): void {
    if (isSecret) this.secretNames.add(name);
    Object.defineProperty(this.variables, name, {
      configurable: true,
      enumerable: true,
      get: () => {
        this.reads.add(name);
        return value;
      },
    });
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
