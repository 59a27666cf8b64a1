// Finds Jinja syntax in a Liquid template. jinja-rules.ts has the rules for a single tag or output.
import { defaultOptions, type TagToken, type Token, TypeGuards } from "liquidjs";
import { checkTime } from "../limits/budget.ts";
import { type Advice, adviceForOutput, adviceForTag } from "./jinja-rules.ts";
import { FastTokenizer } from "./parse.ts";

export interface Habit extends Advice {
  readonly begin: number;
  readonly end: number;
}

const COMMENT: Advice = {
  message: "{# … #} is not a comment in Liquid, and is written to the output",
  hint: "Write {% # … %} or {% comment %}…{% endcomment %}. If it is meant as text, put it in {% raw %}.",
  isError: false,
};

/** The tokens up to the first that is malformed, without those in `raw` and `comment` blocks. */
function activeTokens(text: string): Token[] {
  const tokenizer = new FastTokenizer(text);
  const tokens: Token[] = [];
  let depth = 0;
  try {
    while (!tokenizer.end()) {
      const token = tokenizer.readTopLevelToken(defaultOptions);
      const name = TypeGuards.isTagToken(token) ? token.name : "";
      if (name === "raw" || name === "comment") depth++;
      else if (name === "endraw" || name === "endcomment") depth--;
      else if (name === "liquid" && depth <= 0) {
        const lines = (token as TagToken).tokenizer.readLiquidTagTokens(defaultOptions);
        for (const line of lines) {
          if (line.name === "comment") depth++;
          else if (line.name === "endcomment") depth--;
          else if (depth <= 0) tokens.push(line);
        }
      } else if (depth <= 0) tokens.push(token);
    }
  } catch {
    // The parser reports the malformed token.
  }
  return tokens;
}

/** Skips the shell's `${#name}`, and the `{#anchor}` of Markdown and `{#if x}` of Svelte. */
function commentsIn(token: Token, lastClose: number): Habit[] {
  const starts = token.getText().matchAll(/(?<!\$)\{#(?![\w.][^\n#}]{0,200}\})/g);
  return [...starts]
    .map(({ index }) => ({ ...COMMENT, begin: token.begin + index, end: token.begin + index + 2 }))
    .filter(({ end }) => end <= lastClose);
}

function adviceFor(token: Token): Advice | undefined {
  if (TypeGuards.isOutputToken(token)) return adviceForOutput(token.content);
  return TypeGuards.isTagToken(token) ? adviceForTag(token.name, token.args) : undefined;
}

export function habitsIn(text: string): Habit[] {
  const lastClose = text.lastIndexOf("#}");
  return activeTokens(text).flatMap((token): Habit[] => {
    checkTime();
    if (TypeGuards.isHTMLToken(token)) return lastClose === -1 ? [] : commentsIn(token, lastClose);
    const advice = adviceFor(token);
    return advice ? [{ ...advice, begin: token.begin, end: token.end }] : [];
  });
}
