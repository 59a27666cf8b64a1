// The syntax tree. Each node has the offset that its errors point to.
import type { Operator } from "../python/arithmetic.ts";
import type { COMPARISONS } from "../python/compare.ts";

export type Comparison = keyof typeof COMPARISONS;

export interface CallArguments {
  positional: Expression[];
  keywords: [name: string, value: Expression][];
  /** `*values` */
  spread?: Expression;
  /** `**values` */
  spreadKeywords?: Expression;
}

/** A filter or a test, without the value that it is applied to. */
export interface Application {
  name: string;
  args: CallArguments;
  offset: number;
}

export type Expression = { offset: number } & (
  | { kind: "constant"; value: null | boolean | bigint | number | string }
  | { kind: "name"; name: string }
  | { kind: "list" | "tuple" | "concat"; items: Expression[] }
  | { kind: "dict"; entries: [key: Expression, value: Expression][] }
  | { kind: "attribute"; value: Expression; name: string }
  | { kind: "item"; value: Expression; key: Expression }
  | { kind: "slice"; value: Expression; bounds: (Expression | undefined)[] }
  | { kind: "call"; value: Expression; args: CallArguments }
  | ({ kind: "filter" | "test"; value: Expression } & Application)
  | { kind: "not" | "negative" | "positive"; value: Expression }
  | { kind: "and" | "or"; left: Expression; right: Expression }
  | { kind: "arithmetic"; operator: Operator; left: Expression; right: Expression }
  | { kind: "compare"; first: Expression; rest: [Comparison, Expression][] }
  | { kind: "conditional"; test: Expression; value: Expression; otherwise: Expression | undefined }
  | { kind: "now"; args: CallArguments }
);

export type Target = { offset: number } & (
  | { kind: "name"; name: string }
  | { kind: "namespace"; name: string; attribute: string }
  | { kind: "tuple"; items: Target[] }
);

/** Statements that have variables of their own. analysis.ts fills in the optional members. */
export interface Body {
  statements: Statement[];
  /** Names that are undefined until the body sets them, even if the context has them. */
  unset?: string[];
  /** Which of `loop`, `caller`, `varargs`, `kwargs`, `self` and `super` the body reads. */
  specials?: Set<string>;
}

export interface MacroDefinition {
  parameters: { name: string; fallback: Expression | undefined }[];
  body: Body;
}

export type Statement = { offset: number } & (
  | { kind: "text"; text: string }
  | { kind: "output" | "do"; value: Expression }
  | { kind: "if"; branches: [test: Expression, Statement[]][]; otherwise: Statement[] }
  | {
      kind: "for";
      target: Target;
      items: Expression;
      test: Expression | undefined;
      isRecursive: boolean;
      body: Body;
      otherwise: Body;
    }
  | { kind: "break" | "continue" }
  | { kind: "set"; target: Target; value: Expression }
  | { kind: "setBlock"; target: Target; filters: Application[]; body: Body }
  | { kind: "filterBlock"; filters: Application[]; body: Body }
  | { kind: "with"; assignments: [Target, Expression][]; body: Body }
  | ({ kind: "macro"; name: string } & MacroDefinition)
  | ({ kind: "callBlock"; callee: Expression; args: CallArguments } & MacroDefinition)
  | { kind: "block"; name: string; isScoped: boolean; isRequired: boolean; body: Body }
  | { kind: "extends"; template: Expression }
  | { kind: "include"; template: Expression; ignoresMissing: boolean; withContext: boolean }
  | { kind: "import"; template: Expression; alias: string; withContext: boolean }
  | {
      kind: "from";
      template: Expression;
      names: [name: string, alias: string][];
      withContext: boolean;
    }
);

export type StatementOf<Kind extends Statement["kind"]> = Statement & { kind: Kind };

export function argumentExpressions(args: CallArguments): Expression[] {
  const { positional, keywords, spread, spreadKeywords } = args;
  if (keywords.length === 0 && !spread && !spreadKeywords) return positional;
  const all = [...positional, ...keywords.map(([, value]) => value), spread, spreadKeywords];
  return all.filter((value) => value !== undefined);
}

export function childrenOf(node: Expression): (Expression | undefined)[] {
  switch (node.kind) {
    case "constant":
    case "name":
      return [];
    case "list":
    case "tuple":
    case "concat":
      return node.items;
    case "dict":
      return node.entries.flat();
    case "item":
      return [node.value, node.key];
    case "slice":
      return [node.value, ...node.bounds];
    case "call":
    case "filter":
    case "test":
      return [node.value, ...argumentExpressions(node.args)];
    case "now":
      return argumentExpressions(node.args);
    case "and":
    case "or":
    case "arithmetic":
      return [node.left, node.right];
    case "compare":
      return [node.first, ...node.rest.map(([, operand]) => operand)];
    case "conditional":
      return [node.test, node.value, node.otherwise];
    default:
      return [node.value];
  }
}
