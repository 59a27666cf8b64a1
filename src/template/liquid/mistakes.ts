// What is wrong in a template, as plain data. problems.ts puts it into words.
import { LiquidError, type Token, TypeGuards } from "liquidjs";
import { Failure, type Place } from "../../base/errors.ts";
import { placeAt } from "../../base/positions.ts";
import { TooSlowForMainProcess } from "../limits/budget.ts";
import { type Habit, habitsIn } from "./habits.ts";
import { labelOf, type Sources } from "./includes.ts";

/** An offset in a template. Names, defaults and conditions have no file. */
export interface Position {
  readonly input: string;
  readonly file: string | undefined;
  readonly offset: number;
}

/** An error as LiquidJS reports it. */
export interface ReportedError {
  readonly cause: string;
  readonly position: Position | undefined;
}

export interface Mistake {
  /** In LiquidJS's words, unless there is a hint. */
  readonly cause: string;
  readonly hint?: string | undefined;
  readonly at?: Place | undefined;
  readonly warning?: boolean;
}

export function positionOf(token: Token): Position {
  // A variable's own token has no file, but its first word's has.
  const first = TypeGuards.isPropertyAccessToken(token) ? token.props[0] : undefined;
  return { input: token.input, file: token.file ?? first?.file, offset: token.begin };
}

export function placeOf({ input, file, offset }: Position, sources: Sources): Place | undefined {
  return file ? placeAt(labelOf(sources, file), input, offset) : undefined;
}

function originalOf(error: unknown): unknown {
  return LiquidError.is(error) ? (error.originalError ?? error) : error;
}

/** LiquidJS wraps whatever is thrown inside it, including our errors for an exceeded limit. */
export function rethrowOwnError(error: unknown): void {
  const original = originalOf(error);
  if (original instanceof Failure || original instanceof TooSlowForMainProcess) throw original;
}

export function readError(error: unknown): ReportedError {
  rethrowOwnError(error);
  return {
    cause: (originalOf(error) as Error).message.replace(/(, file:.*)?, line:\d+, col:\d+$/s, ""),
    position: LiquidError.is(error) ? positionOf(error.token) : undefined,
  };
}

export function explains(habit: Habit, { cause, position }: ReportedError): boolean {
  if (!position || !habit.isError) return false;
  if (habit.cause) return cause.startsWith(habit.cause);
  return habit.begin <= position.offset && position.offset < habit.end;
}

export function mistakeOf(error: unknown, sources: Sources): Mistake {
  const { cause, position } = readError(error);
  if (!position) return { cause };
  const habit = habitsIn(position.input).find((found) => explains(found, { cause, position }));
  if (!habit) return { cause, at: placeOf(position, sources) };
  const at = placeOf({ ...position, offset: habit.begin }, sources);
  return { cause: habit.message, hint: habit.hint, at };
}
