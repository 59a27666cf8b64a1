// The build replaces this module with the code that TypeBox compiles here (src/build/plugins.ts).
import { compileAll, type Validators } from "../json/compile.ts";
import { objectSchemas } from "./record-schema.ts";

export const validators: Validators = compileAll(objectSchemas());
