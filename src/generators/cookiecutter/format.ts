// Cookiecutter templates: a folder with cookiecutter.json.

import { problemsOf } from "../../base/system-errors.ts";
import type { SpecSource } from "../../source/source.ts";
import type { Field } from "../../spec/fields/field.ts";
import type { Depth, Inspection } from "../../spec/spec.ts";
import type { SpecFormat } from "../generator.ts";
import { declaredFields } from "./fields.ts";
import { readManifest, specInfo } from "./manifest.ts";
import { menuOf } from "./nested.ts";

async function inspect(source: SpecSource, depth: Depth): Promise<Inspection> {
  let fields: Field[] | undefined;
  try {
    const manifest = readManifest(source);
    const menu = menuOf(manifest, 0);
    fields = menu ? [menu.field] : declaredFields(manifest);
    const found = depth === "lint" ? await (await import("./lint.ts")).lintManifest(manifest) : [];
    const problems = [...manifest.warnings, ...found];
    return { spec: specInfo(source, fields), isComplete: true, problems };
  } catch (error) {
    const spec = specInfo(source, fields ?? []);
    return { spec, isComplete: fields !== undefined, problems: problemsOf(error) };
  }
}

export const cookiecutterFormat: SpecFormat = {
  inspect,
  load: async (source, request) => (await import("./load.ts")).loadTemplate(source, request),
};
