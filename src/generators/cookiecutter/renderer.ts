// Renders the files, names and variables of one template, within the rendering limits.

import { Failure, type Place, type Problem } from "../../base/errors.ts";
import { problemsOf } from "../../base/system-errors.ts";
import { isSupportedExtension, type JinjaEnvironment } from "../../template/jinja/index.ts";
import {
  type Context,
  copyContext,
  pack,
  packContext,
  unpackContext,
} from "../../template/jinja-host/context.ts";
import {
  type CheckTask,
  type Clock,
  createEnvironment,
  type EnvironmentSettings,
  type RenderResult,
  type RenderTask,
} from "../../template/jinja-host/environment.ts";
import { checkSize } from "../../template/limits/budget.ts";
import { withinLimits } from "../../template/limits/within-limits.ts";
import type { Template } from "./template.ts";
import { jinjaValue } from "./values.ts";

/** Text without these words cannot change the context, and needs no copy of it to start again from. */
const MAY_CHANGE_CONTEXT =
  /update|append|extend|insert|pop|remove|clear|setdefault|sort|reverse|move_to_end|item__|include|import/;

const DELIMITERS = {
  variable_start_string: "{{",
  block_start_string: "{%",
  comment_start_string: "{#",
  line_statement_prefix: null,
  line_comment_prefix: null,
};

function movedTo(place: Place, problems: readonly Problem[]): Problem[] {
  return problems.map((problem) => ({ ...problem, at: place }));
}

export class Renderer {
  private readonly settings: EnvironmentSettings;
  private environment: JinjaEnvironment;
  /** Each piece of text that can start a tag. */
  private readonly tagStarts: readonly string[];
  private readonly changesLineEnds: boolean;
  /** Whether anything random was rendered since this was last set to false. */
  usedRandom = false;
  /** Called with the output of each file. */
  onOutput: ((text: string) => void) | undefined;

  constructor(
    { source, projectFolder, jinjaOptions, extensions, manifest }: Template,
    clock: Clock,
  ) {
    this.settings = {
      source,
      searchFolders: [projectFolder, "templates"],
      options: pack(jinjaValue(jinjaOptions)),
      extensions: extensions.filter(isSupportedExtension),
      clock,
    };
    try {
      this.environment = createEnvironment(this.settings);
    } catch (error) {
      throw new Failure(movedTo(manifest.placeOf("_jinja2_env_vars"), problemsOf(error)));
    }
    this.changesLineEnds = jinjaOptions.has("newline_sequence");
    this.tagStarts = Object.entries(DELIMITERS)
      .map(([name, usual]) => jinjaOptions.get(name) ?? usual)
      .filter((start) => typeof start === "string");
  }

  /** Forgets imported modules, which are otherwise run only once. */
  reset(): void {
    this.environment = createEnvironment(this.settings);
  }

  hasTags(text: string | Buffer): boolean {
    return this.tagStarts.some((start) => text.includes(start));
  }

  /** Errors give their line and column in `file`. */
  async renderFile(text: string, file: string, context: Context): Promise<string> {
    const { environment, settings } = this;
    if (!this.hasTags(text) && !text.includes("\r") && !this.changesLineEnds) return text;
    const before = MAY_CHANGE_CONTEXT.test(text) ? copyContext(context) : context;
    environment.usedRandom = false;
    const result = await withinLimits<RenderResult>({
      attempt: () => ({ text: environment.render(text, file, context) }),
      task: "jinja",
      input: (): RenderTask => ({ settings, text, file, context: packContext(before) }),
      place: () => ({ file }),
    });
    if (result.effects) {
      Object.assign(context, unpackContext(result.effects.context));
      // The abandoned attempt may have left an imported module half run.
      this.reset();
    }
    this.usedRandom ||= (result.effects ?? environment).usedRandom;
    this.onOutput?.(result.text);
    return result.text;
  }

  /** Renders a name or a variable's value. Errors are reported at `place`. */
  async renderSnippet(text: string, place: () => Place, context: Context): Promise<string> {
    try {
      return await this.renderFile(text, "", context);
    } catch (error) {
      throw error instanceof Failure && error.problems.length > 0
        ? new Failure(movedTo(place(), error.problems))
        : error;
    }
  }

  checkFile(text: string, file: string): Promise<Problem[]> {
    const { environment, settings } = this;
    return withinLimits<Problem[]>({
      attempt: () => {
        checkSize(text.length);
        return environment.check(text, file);
      },
      task: "jinja-check",
      input: (): CheckTask => ({ settings, text, file }),
      place: () => ({ file }),
    });
  }

  checkSnippet(text: string, place: Place): Problem[] {
    return movedTo(place, this.environment.check(text, place.file));
  }
}
