// What a filter or a test is, and what it may ask of the environment.
import type { Arguments, Value } from "../python/values.ts";

export type Filter = (value: Value, args: Arguments, host: FilterHost) => Value;

export interface FilterHost {
  readonly newline: string;
  /** Throws if there is no such filter or test. */
  lookUp(kind: "filter" | "test", name: string): Filter;
  /** A number from 0 up to but not including `limit`. Calling it marks the render as random. */
  randomBelow(limit: number): number;
}
