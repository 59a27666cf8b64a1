// Jinja habits in one tag or output, each with its Liquid spelling.

export interface Advice {
  readonly message: string;
  readonly hint: string;
  /** Whether LiquidJS refuses it. Otherwise it runs, but does not mean what it does in Jinja. */
  readonly isError: boolean;
  /** How LiquidJS's message starts, if it points at another tag than this one. */
  readonly cause?: string;
}

/** Longer tags are not written by hand, and would make the patterns below slow. */
const MAX_TAG_LENGTH = 1000;

const TAGS: ReadonlyMap<string, string> = new Map([
  ["elif", "Write {% elsif … %}."],
  ["elseif", "Write {% elsif … %}."],
  ["set", "Write {% assign name = value %}, or {% capture name %}…{% endcapture %} for a block."],
  ["with", "Write {% assign name = value %}."],
  ["macro", "Put the text in a file of its own, and write {% render 'file', name: value %}."],
  ["call", "Put the text in a file of its own, and write {% render 'file', name: value %}."],
  ["import", "Write {% render 'file', name: value %} where the text is needed."],
  ["from", "Write {% render 'file', name: value %} where the text is needed."],
  ["extends", "Write {% layout 'file' %}."],
  ["filter", "Write {% capture text %}…{% endcapture %}{{ text | filter }}."],
  ["do", "Write {% assign list = list | push: item %}."],
  ["now", "Write {{ bootstrap.date | date: '%Y' }}."],
]);

/** Jinja's filters and Python's string methods. */
const FILTERS: ReadonlyMap<string, string> = new Map([
  ["lower", "downcase"],
  ["upper", "upcase"],
  ["trim", "strip"],
  ["length", "size"],
  ["count", "size"],
  ["tojson", "json"],
  ["to_json", "json"],
  ["to_yaml", "yaml"],
  ["unique", "uniq"],
  ["int", "to_integer"],
  ["urlencode", "url_encode"],
  ["striptags", "strip_html"],
  ["wordcount", "number_of_words"],
  ["selectattr", "where"],
  ["rejectattr", "reject"],
  ["groupby", "group_by"],
  ["random", "sample"],
  ["strftime", "date"],
  ["quote", "shell_quote"],
  ["d", "default"],
  ["e", "escape"],
]);

const error = (message: string, hint: string): Advice => ({ message, hint, isError: true });
const warning = (message: string, hint: string): Advice => ({ message, hint, isError: false });

const liquidFilter = (name = ""): string => FILTERS.get(name) ?? name;

const TITLE_HINT =
  '"capitalize" changes only the first word. For all of them, loop over "value | split: \' \'".';
const SLUG_HINT = 'Write "| snake_case" for underscores, or "| kebab_case" for dashes.';

/** Python's string methods that have a filter of the same name. */
const SAME_NAME = /^(replace|split|join|strip|lstrip|rstrip|capitalize)$/;

function methodHint(name = ""): string {
  if (name === "title") return TITLE_HINT;
  if (name !== "count" && (FILTERS.has(name) || SAME_NAME.test(name))) {
    return `Use a filter, as in "value | ${liquidFilter(name)}".`;
  }
  return "Use filters, as in \"value | split: '.' | first\".";
}

/** Plop's helpers, and the filters that do the same. */
const HELPERS: ReadonlyMap<string, string> = new Map([
  ["camelCase", "camel_case"],
  ["pascalCase", "pascal_case"],
  ["properCase", "pascal_case"],
  ["snakeCase", "snake_case"],
  ["kebabCase", "kebab_case"],
  ["kabobCase", "kebab_case"],
  ["dashCase", "kebab_case"],
  ["constantCase", "snake_case | upcase"],
  ["lowerCase", "downcase"],
  ["upperCase", "upcase"],
]);

/** A pattern is matched against the expression with its strings emptied. The first match wins. */
type Rule = readonly [pattern: RegExp, advice: (match: RegExpExecArray) => Advice | undefined];

const rule = (pattern: RegExp, advice: Advice): Rule => [pattern, () => advice];

// biome-ignore format: one rule reads best as a pattern and its advice
const EXPRESSION_RULES: readonly Rule[] = [
  [/(?<![\w.])cookiecutter\.(\w+)/, ([, name]) =>
    error('fields have no "cookiecutter." prefix', `Write "${name}".`)],
  [new RegExp(`^(${[...HELPERS.keys()].join("|")}) +(\\w+)$`), ([, helper = "", name]) =>
    error("Liquid has no Handlebars helpers", `Write "${name} | ${HELPERS.get(helper)}".`)],
  rule(/^([#/](if|unless|each|with)\b|> *\w)/,
    error("Liquid has no Handlebars blocks", "Write {% if a %}…{% endif %}, {% for item in list %}…{% endfor %} or {% render 'file' %}. If it is meant as text, put it in {% raw %}.")),
  rule(/\| *slugify *\(/, error("a Liquid filter takes no parentheses", SLUG_HINT)),
  rule(/\| *title(?![\w-])/, error('unknown filter "title"', TITLE_HINT)),
  [/\| *(\w+) *\(/, ([, name]) =>
    error("a Liquid filter takes no parentheses", `Write "| ${liquidFilter(name)}: first, second", or "| ${liquidFilter(name)}" without arguments.`)],
  rule(/\brange *\(/,
    error("Liquid has no range()", 'Write "(1..5)", which includes both ends.')),
  rule(/\.(startswith|endswith)\(/,
    error("Liquid has no methods", "Take the part with {% assign start = name | slice: 0, 3 %}, and compare that.")),
  [/\w\.(\w+)\(/, ([, name]) =>
    error("Liquid has no methods", methodHint(name))],
  rule(/\blen\(|\| *(length|count|size) *[<>=!]/,
    error("Liquid compares a length with .size", 'Write "list.size > 0".')),
  rule(/\((?![^()]*\.\.)/,
    error("Liquid has no parentheses, except in a range", "Name the inner part first, as in {% assign either = a or b %}{% if either and c %}. In spec.json, use a computed field.")),
  rule(/\S\s+if\s+\S/,
    error('Liquid has no inline "if"', "Write {% if condition %}a{% else %}b{% endif %}.")),
  rule(/\snot\s+in\s/,
    error('Liquid has no "not in"', 'Write "not list contains item".')),
  rule(/\S\s+in\s+\S/,
    error('Liquid has no "in" operator', 'Write "list contains item".')),
  rule(/\S\s+is\s+\S/,
    error('Liquid has no "is" tests', 'Every field is defined. Write "name" to test for a value, "not name" for none, or compare with "==".')),
  rule(/&&|\|\||!(?!=)/,
    error("Liquid spells its logical operators as words", 'Write "and", "or" and "not".')),
  rule(/~/,
    error('Liquid has no "~" operator', 'Write "a | append: b".')),
  rule(/[+*/%](?!\d)|[\w\]] *[*/%]|\s-\s/,
    error("Liquid has no arithmetic operators", 'Use the filters plus, minus, times, divided_by and modulo, as in "a | plus: 1". To join text, use append.')),
  rule(/(^|[\s:,])\[[^\]]*,/,
    warning("Liquid has no list literals, and reads this as a variable", "Write {% assign list = 'a,b' | split: ',' %}.")),
  [/(?<![\w.])(True|False|None|none)\b/, ([word]) =>
    error(`Liquid has no "${word}"`, `Write "${/^none$/i.test(word) ? "nil" : word.toLowerCase()}".`)],
  [/(?<![\w.])loop\.(\w+)/, ([, name = ""]) =>
    error('Liquid calls the loop "forloop"', `Write "forloop.${name.replace("revindex", "rindex")}".`)],
  [new RegExp(`\\| *(${[...FILTERS.keys()].join("|")})(?![\\w-])`), ([, name]) =>
    error(`unknown filter "${name}"`, `In Liquid it is "${liquidFilter(name)}".`)],
  rule(/\w\[[\w -]*:[\w -]*\]/,
    warning("Liquid has no [start:end], and does not take a slice here", 'Write "value | slice: start, length".')),
  rule(/[\w\]] *\+\d/,
    warning("Liquid has no arithmetic operators, and ignores the number here", 'Write "value | plus: 1".')),
];

/** Keeps the offsets, so that a match can be cut out of the original. */
function withoutStrings(code: string): string {
  return code.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/gs, (text) => "_".repeat(text.length));
}

/** Liquid groups from the right, which differs from Jinja only where `and` comes before `or`. */
function groupingAdvice(expression: string): Advice | undefined {
  const code = withoutStrings(expression).split("|")[0] ?? "";
  if (!/\sand\s.*\sor\s/s.test(code)) return undefined;
  const alternatives = [...code.matchAll(/(?:^|\sor\s)(.*?)(?=\sor\s|$)/dgs)].map(({ indices }) =>
    expression.slice(...(indices?.[1] ?? [])).trim(),
  );
  const hasAnd = (part: string): boolean => /\sand\s/.test(withoutStrings(part));
  const [group, ...others] = alternatives.filter(hasAnd);
  const reordered = [...alternatives.filter((part) => !hasAnd(part)), group].join(" or ");
  const jinja = others.length === 0 ? `write "${reordered}"` : 'assign each "and" to a name first';
  return warning(
    'Liquid groups "and" and "or" from the right: "a and b or c" means "a and (b or c)"',
    `For "and" to bind first, ${jinja}. Otherwise, give the "or" part a name with assign or a computed field.`,
  );
}

/** LiquidJS's argument is a mode, and one that it does not know turns off the replacing. */
function slugAdvice(expression: string): Advice | undefined {
  if (!/\| *slugify *: *(separator *: *)?["'][^a-z]?["']/.test(expression)) return undefined;
  return warning(
    '"slugify" takes no separator in Liquid, and with one it replaces nothing',
    SLUG_HINT,
  );
}

export function adviceForOutput(expression: string): Advice | undefined {
  if (expression.length > MAX_TAG_LENGTH) return undefined;
  const code = withoutStrings(expression);
  const matching = EXPRESSION_RULES.flatMap(([pattern, advice]) => {
    const match = pattern.exec(code);
    return (match && advice(match)) ?? [];
  });
  return matching[0] ?? slugAdvice(expression) ?? groupingAdvice(expression);
}

function loopAdvice(args: string): Advice | undefined {
  const code = withoutStrings(args);
  if (/^\w+ *,/.test(code)) {
    const hint = "Write {% for pair in value %}, and use pair[0] and pair[1].";
    return error("a Liquid loop has one variable", hint);
  }
  if (/\sif\s/.test(code)) {
    const hint = "Put {% if … %} inside the loop.";
    return warning('Liquid ignores an "if" in a "for" tag, and loops over every item', hint);
  }
  if (code.includes("|")) {
    const hint = "Filter first: {% assign sorted = list | sort %}{% for item in sorted %}.";
    return warning('Liquid ignores filters in a "for" tag', hint);
  }
  return adviceForOutput(args.replace(/^\S+\s+in\s/, ""));
}

export function adviceForTag(name: string, args: string): Advice | undefined {
  const hint = TAGS.get(name);
  if (hint) return error(`Liquid has no tag "${name}"`, hint);
  if (args.length > MAX_TAG_LENGTH) return undefined;
  if (name === "for") return loopAdvice(args);
  if (name === "assign") return adviceForOutput(args.slice(args.indexOf("=") + 1));
  if (name === "include" && /\swith(out)?\s+context\s*$/.test(args)) {
    return error('Liquid has no "with context"', "Remove it. A partial sees every answer.");
  }
  if (name === "else" && /^if\s/.test(args))
    return {
      ...error('Liquid has no "else if"', "Write {% elsif … %}."),
      cause: 'unexpected "if ',
    };
  const takesExpression = ["if", "elsif", "unless", "case", "echo"].includes(name);
  return takesExpression ? adviceForOutput(args) : undefined;
}
