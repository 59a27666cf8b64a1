import { dirname, join } from "node:path";
import type { BunPlugin } from "bun";
import type { TSchema } from "typebox";
import { Code } from "typebox/compile";
import { objectSchemas as recordSchemas } from "../record/schema.ts";
import { embeddedSpecs } from "../source/embedded.ts";
import { objectSchemas as specSchemas } from "../spec/schema.ts";

const SOURCE = dirname(import.meta.dir);

/** TypeBox emits one module for each schema; here each becomes a function in a shared module. */
function validatorModule(schemas: Readonly<Record<string, TSchema>>): string {
  const members = Object.entries(schemas).map(([name, schema]) => {
    const { Code: code, External: external } = Code(schema);
    if (!external.variables.every((variable) => variable instanceof RegExp)) {
      throw new Error(`the schema "${name}" needs values that cannot be written as code`);
    }
    const body = code.replace(/^import .*$/gm, "").replace(/^export /gm, "");
    const setUp = `SetExternal({ variables: [${external.variables.join(", ")}] });`;
    return `${JSON.stringify(name)}: (() => {\n${body}\n${setUp}\nreturn Check;\n})()`;
  });
  const helpers = Object.entries({ Guard: "typebox/guard", Hashing: "typebox/system" })
    .filter(([name]) => members.some((member) => member.includes(`${name}.`)))
    .map(([name, module]) => `import { ${name} } from "${module}";`);
  return `${helpers.join("\n")}\nexport const validators = {\n${members.join(",\n")}\n};`;
}

const REPLACEMENTS: Readonly<Record<string, () => string>> = {
  "source/embedded.ts": () => `export const embeddedSpecs = ${JSON.stringify(embeddedSpecs)};`,
  "spec/validators.ts": () => validatorModule(specSchemas()),
  "record/validators.ts": () => validatorModule(recordSchemas()),
};

/** The Node builds of these load code at run time, which adds 10 MB to the binary or fails in it. */
const BUNDLER_BUILDS: Readonly<Record<string, string>> = {
  liquidjs: "dist/liquid.browser.mjs",
  "jsonc-parser": "lib/esm/main.js",
  yaml: "browser/index.js",
};

export const precompute: BunPlugin = {
  name: "precompute",
  setup(build) {
    build.onLoad({ filter: /(embedded|validators)\.ts$/ }, ({ path }) => {
      const replacement = Object.entries(REPLACEMENTS).find(
        ([file]) => path === join(SOURCE, file),
      );
      return replacement && { contents: replacement[1](), loader: "js" };
    });
    for (const [name, file] of Object.entries(BUNDLER_BUILDS)) {
      build.onResolve({ filter: new RegExp(`^${name}$`) }, () => ({
        path: join(dirname(Bun.resolveSync(`${name}/package.json`, SOURCE)), file),
      }));
    }
  },
};
