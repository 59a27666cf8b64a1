import type { TSchema } from "typebox";
import { Compile } from "typebox/compile";

export type Validators = Readonly<Record<string, (value: unknown) => boolean>>;

export function compileAll(schemas: Readonly<Record<string, TSchema>>): Validators {
  return Object.fromEntries(
    Object.entries(schemas).map(([name, schema]) => {
      const validator = Compile(schema);
      return [name, (value: unknown) => validator.Check(value)];
    }),
  );
}
