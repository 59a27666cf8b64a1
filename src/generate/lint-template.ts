// What `check` can say about `template/` without any answers, in every branch.
import { readFileSync, readlinkSync } from "node:fs";
import type { Problem } from "../errors/failure.ts";
import { placeIn } from "../errors/position.ts";
import { problemsOf } from "../errors/system.ts";
import { engineFor } from "../liquid/engine.ts";
import { hasMarkup } from "../liquid/markup.ts";
import {
  liquidProblems,
  missingVariables,
  type Setting,
  unknownVariable,
  withRawMend,
} from "../liquid/problems.ts";
import { readTemplate } from "../liquid/template-file.ts";
import { childOf, forbiddenBecause } from "../project/paths.ts";
import { labelIn, labelOfFile } from "../source/source.ts";
import type { Spec } from "../spec/spec.ts";
import { breathe, isOutOfBreath } from "../system/lifecycle.ts";
import { quoted } from "../words.ts";
import { escapingLinks } from "./links.ts";
import { type TemplateItem, templateItems } from "./template-folder.ts";

class TemplateLint {
  readonly problems: Problem[] = [];
  private readonly makers = new Map<string, TemplateItem>();
  private readonly links = new Map<string, string>();

  constructor(private readonly setting: Setting) {}

  async run(): Promise<void> {
    await this.visit("template", "");
    const makerOf = (path: string): string => this.label(this.makers.get(path)?.path ?? path);
    for (const problem of escapingLinks(this.links, makerOf)) this.problems.push(problem);
  }

  private label(path: string): string {
    return labelIn(this.setting.source, path);
  }

  private async visit(folder: string, into: string): Promise<void> {
    for (const item of templateItems(this.setting.source, folder)) {
      if (isOutOfBreath()) await breathe();
      const path = childOf(into, item.name);
      try {
        await this.lintLiquid(item.name, item, undefined);
        if (!this.claim(path, item)) continue;
        if (item.kind === "folder") await this.visit(item.path, path);
        else if (item.kind === "template") {
          await this.lintLiquid(
            readTemplate(item.location, this.label(item.path)),
            item,
            item.location,
          );
        } else if (item.kind === "link") {
          const target = readlinkSync(item.location);
          this.links.set(path, target);
          await this.lintLiquid(target, item, undefined);
        }
      } catch (error) {
        this.problems.push(...problemsOf(error, `read ${this.label(item.path)}`));
      }
    }
  }

  /** Says whether the item is worth looking into. */
  private claim(path: string, item: TemplateItem): boolean {
    if (item.name === "") return false;
    const at = { file: this.label(item.path) };
    const reason = forbiddenBecause(path);
    if (reason)
      this.problems.push({ message: `${quoted(path)} ${reason}`, mend: "Remove it.", at });
    const other = this.makers.get(path);
    if (other) {
      const message = `${this.label(other.path)} makes ${quoted(path)} too`;
      this.problems.push({ message, mend: "Rename one, or put it under a condition.", at });
    }
    this.makers.set(path, item);
    return reason === undefined;
  }

  /** `file` is nothing for a name, which has no lines to point at. */
  private async lintLiquid(
    text: string,
    item: TemplateItem,
    file: string | undefined,
  ): Promise<void> {
    if (!hasMarkup(text)) return;
    const { setting } = this;
    const fallback = { file: this.label(item.path) };
    try {
      const missing = missingVariables(setting.engine.parse(text, file), setting);
      for (const [name, { file: where, row, col }] of missing) {
        const at = where
          ? placeIn(
              labelOfFile(setting.source, where),
              where === file ? text : readFileSync(where, "utf8"),
              [row, col],
            )
          : fallback;
        this.problems.push(withRawMend({ ...(await unknownVariable(name, setting.names)), at }));
      }
    } catch (error) {
      this.problems.push(...(await liquidProblems(error, setting, fallback)));
    }
  }
}

export async function lintTemplate({ source, fields }: Spec): Promise<Problem[]> {
  const names = fields.map(({ name }) => name);
  const lint = new TemplateLint({ engine: engineFor(source), source, names });
  await lint.run();
  // A file that several templates include is analysed with each of them.
  return [...new Map(lint.problems.map((problem) => [JSON.stringify(problem), problem])).values()];
}
