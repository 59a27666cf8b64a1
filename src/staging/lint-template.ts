// What `check` can say about `template/` without any answers, in every branch.

import { readlinkSync } from "node:fs";
import type { Place, Problem } from "../base/errors.ts";
import { quoted } from "../base/format.ts";
import { childOf, forbiddenPathReason } from "../base/project-paths.ts";
import { problemsOf } from "../base/system-errors.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import { labelIn } from "../source/source.ts";
import type { Spec } from "../spec/spec.ts";
import type { TemplateEngine } from "../template/engine.ts";
import { readTemplate } from "../template/template-file.ts";
import { escapingLinks } from "./links.ts";
import { type TemplateItem, templateItems } from "./template-folder.ts";

class TemplateLint {
  readonly problems: Problem[] = [];
  private readonly makers = new Map<string, TemplateItem>();
  private readonly links = new Map<string, string>();

  constructor(
    private readonly spec: Spec,
    private readonly engine: TemplateEngine,
  ) {}

  async run(): Promise<void> {
    await this.visit("template", "");
    const makerOf = (path: string): string => this.label(this.makers.get(path)?.path ?? path);
    for (const problem of escapingLinks(this.links, makerOf)) this.problems.push(problem);
  }

  private label(path: string): string {
    return labelIn(this.spec.source, path);
  }

  private async visit(folder: string, into: string): Promise<void> {
    for (const item of templateItems(this.spec.source, folder)) {
      if (shouldYield()) await yieldToEventLoop();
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
    const reason = forbiddenPathReason(path);
    if (reason)
      this.problems.push({ message: `${quoted(path)} ${reason}`, hint: "Remove it.", at });
    const other = this.makers.get(path);
    if (other) {
      const message = `${this.label(other.path)} makes ${quoted(path)} too`;
      this.problems.push({ message, hint: "Rename one, or put it under a condition.", at });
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
    const place = (): Place => ({ file: this.label(item.path) });
    const known = this.spec.fields.map(({ name }) => name);
    const found = await this.engine.lint({ text, place, file }, { known });
    for (const problem of found) this.problems.push(problem);
  }
}

export async function lintTemplate(spec: Spec, engine: TemplateEngine): Promise<Problem[]> {
  const lint = new TemplateLint(spec, engine);
  await lint.run();
  // A file that several templates include is analysed with each of them.
  return [...new Map(lint.problems.map((problem) => [JSON.stringify(problem), problem])).values()];
}
