// `default_context` in the user's cookiecutter configuration.

import { reportProblems, warn } from "../../base/diagnostics.ts";
import { fail } from "../../base/errors.ts";
import { displayPath, targetAt } from "../../base/files.ts";
import { quoted } from "../../base/format.ts";
import { readTextDocument } from "../../base/text-document.ts";
import { expandHome } from "../../base/xdg.ts";
import type { Data, DataMap } from "./data.ts";
import { answerText } from "./fields.ts";
import type { Manifest } from "./manifest.ts";
import { overridden } from "./overrides.ts";

function dataOfYaml(value: unknown): Data {
  if (Array.isArray(value)) return value.map(dataOfYaml);
  if (value instanceof Map) {
    return new Map([...value].map(([key, item]) => [String(key), dataOfYaml(item)]));
  }
  if (value instanceof Date) return value.toISOString().replace("T00:00:00.000Z", "");
  return (value ?? null) as Data;
}

async function parseYaml(text: string, label: string): Promise<Data> {
  const { parse } = await import("yaml");
  try {
    // Cookiecutter reads YAML 1.1, where `yes` is a boolean, but `y` and `n` are still text.
    const config = parse(text, {
      version: "1.1",
      mapAsMap: true,
      intAsBigInt: true,
      uniqueKeys: false,
      logLevel: "error",
      customTags: (tags) => [
        { tag: "tag:yaml.org,2002:str", default: true, test: /^[yn]$/i, resolve: String },
        ...tags,
      ],
    });
    return dataOfYaml(config);
  } catch (error) {
    const cause = (error as Error).message.replace(/:?\n.*/s, "");
    fail(`this is not YAML: ${cause}`, "Correct it, or move it aside.", { file: label });
  }
}

async function readDefaultContext(): Promise<DataMap> {
  const named = process.env.COOKIECUTTER_CONFIG;
  const path = named || expandHome("~/.cookiecutterrc");
  if (!named && !targetAt(path)) return new Map();
  const label = displayPath(path);
  if (!targetAt(path)) {
    fail(
      `${label} (from COOKIECUTTER_CONFIG) does not exist`,
      "Correct the variable, or unset it.",
    );
  }
  const { text, warnings } = readTextDocument({ source: path, label, mayHoldSecrets: true });
  reportProblems(warnings);
  const config = (await parseYaml(text, label)) ?? new Map();
  const context = config instanceof Map ? (config.get("default_context") ?? new Map()) : undefined;
  if (context instanceof Map) return context;
  const hint = "Write `default_context:`, and below it indented `name: value` lines.";
  fail("default_context is not a mapping", hint, { file: label });
}

/** `answered` names the variables that already have an answer, and so need no default. */
export async function withDefaultContext(
  manifest: Manifest,
  answered: readonly string[],
): Promise<Manifest> {
  const variables = new Map(manifest.variables);
  for (const [name, override] of await readDefaultContext()) {
    const original = variables.get(name);
    if (original === undefined || answered.includes(name)) continue;
    const value = overridden(original, override);
    if (value !== undefined) variables.set(name, value);
    else {
      const shown = quoted(answerText(override));
      const message = `your default_context has ${shown} for ${quoted(name)}, which is not valid here`;
      warn(message, "The template's own default is used.");
    }
  }
  return { ...manifest, variables };
}
