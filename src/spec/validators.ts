// The build replaces this module with the code that TypeBox compiles here (src/build/plugins.ts).
import { compileAll, type Validators } from "../base/compile-schemas.ts";
import { objectSchemas } from "./schema.ts";

export const validators: Validators = compileAll(objectSchemas());
