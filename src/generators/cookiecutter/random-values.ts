// Keeps the values that were random in cookiecutter.json, so that an update uses them again.
// A value from `random_ascii_string` is probably a password, so it goes into the user's private
// state and never into the record.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { FOLDER } from "../../base/blobs.ts";
import { warn } from "../../base/diagnostics.ts";
import { entryAt } from "../../base/files.ts";
import { quoted } from "../../base/format.ts";
import { keepState } from "../../base/state.ts";
import { textAt } from "../../base/text-files.ts";
import { stateFolder } from "../../base/xdg.ts";
import type { StagedTree } from "../../staging/tree.ts";
import type { GeneratorState } from "../generator.ts";
import { type Data, type DataMap, formatData, parseData, stringsIn } from "./data.ts";

/** Followed by a variable's name, this is a key of the record's state. */
export const VALUE_PREFIX = "value:";

/** Shorter text would be found in unrelated values by chance. */
const MIN_SECRET_LENGTH = 6;

function secretsFile(id: string): string | undefined {
  const folder = stateFolder();
  return folder && /^[\w-]+$/.test(id) ? join(folder, "random-values", `${id}.json`) : undefined;
}

function readSecrets(id: string): DataMap {
  const file = secretsFile(id);
  const stored = file && entryAt(file) ? parseData(readFileSync(file, "utf8")) : undefined;
  const values = stored instanceof Map ? stored.get("values") : undefined;
  return values instanceof Map ? values : new Map();
}

export class RandomValues {
  private readonly recorded: DataMap = new Map();
  private readonly secrets: DataMap = new Map();
  /** Secrets of an earlier run that this machine does not have, with the values that replace them. */
  readonly lost: DataMap = new Map();
  private readonly id: string;
  private readonly earlierSecrets: DataMap;

  /** With `renewsSecrets`, the earlier run's secrets are not used. */
  constructor(
    private readonly earlier: GeneratorState,
    renewsSecrets = false,
  ) {
    const id = earlier.randomValues;
    this.id = typeof id === "string" ? id : crypto.randomUUID();
    this.earlierSecrets = id && !renewsSecrets ? readSecrets(this.id) : new Map();
  }

  get hasSecrets(): boolean {
    return this.secrets.size > 0;
  }

  /** The names of the variables whose values were secret in the earlier run. */
  private get earlierSecretNames(): string[] {
    return stringsIn(parseData(String(this.earlier.randomNames ?? "[]")) ?? []);
  }

  wasSecret(name: string): boolean {
    return this.earlierSecretNames.includes(name);
  }

  /** Whether `value` was rendered from a secret value. */
  containsSecret(value: Data): boolean {
    const secrets = [...this.secrets.values()]
      .flatMap((secret) => (secret instanceof Map ? [...secret.values()] : [secret]))
      .flatMap(stringsIn)
      .filter((text) => text.length >= MIN_SECRET_LENGTH);
    return stringsIn(value).some((text) => secrets.some((secret) => text.includes(secret)));
  }

  /** The value to use for a variable that was just rendered as `fresh`. */
  stableValue(name: string, fresh: Data): Data {
    const stored = this.earlier[VALUE_PREFIX + name];
    const recorded = typeof stored === "string" ? parseData(stored) : undefined;
    return recorded ?? this.earlierSecrets.get(name) ?? fresh;
  }

  /** Notes the value that a variable ended up with. */
  keep(name: string, value: Data, isSecret: boolean): void {
    if (!isSecret || VALUE_PREFIX + name in this.earlier) this.recorded.set(name, value);
    else {
      this.secrets.set(name, value);
      if (this.wasSecret(name) && !this.earlierSecrets.has(name)) this.lost.set(name, value);
    }
  }

  state(): GeneratorState {
    const values = [...this.recorded].map(([name, value]) => [
      VALUE_PREFIX + name,
      formatData(value),
    ]);
    const names = formatData([...this.secrets.keys()]);
    const secrets = this.hasSecrets && { randomValues: this.id, randomNames: names };
    return { ...Object.fromEntries(values), ...secrets };
  }

  saveSecrets(): void {
    const values = new Map([...this.secrets].filter(([name]) => !this.lost.has(name)));
    if (values.keys().every((name) => this.earlierSecrets.has(name))) return;
    const text = `{"version": 1, "values": ${formatData(new Map([...this.earlierSecrets, ...values]))}}\n`;
    keepState(secretsFile(this.id), text, "the template's random values could not be saved");
  }
}

/** Lines that the project has are kept by the `random` policy, but a new file gets the new value. */
export function warnOfLostSecrets(lost: DataMap, tree: StagedTree, project: string): void {
  for (const [path, { mode }] of lost.size > 0 ? tree.entries : []) {
    if (mode === FOLDER || entryAt(join(project, path))) continue;
    const bytes = textAt(join(tree.directory, path));
    for (const [name, value] of lost) {
      if (!stringsIn(value).some((text) => text !== "" && bytes?.includes(text))) continue;
      warn(
        `${quoted(path)} has a new random value for ${quoted(name)}, because the project's value was made on another machine`,
        "Copy the value from one of the project's other files.",
      );
    }
  }
}
