// What Jinja decides when it compiles a template: which variables each body has, and which tags
// and filters are allowed where.
import { quoted } from "../../../base/format.ts";
import { step } from "../budget.ts";
import { syntaxError } from "../errors.ts";
import {
  type Application,
  argumentExpressions,
  type Body,
  childrenOf,
  type Expression,
  type Statement,
  type StatementOf,
  type Target,
} from "./ast.ts";

const SPECIALS = new Set(["loop", "caller", "varargs", "kwargs", "self", "super"]);

export interface FilterUse {
  readonly kind: "filter" | "test";
  readonly name: string;
  readonly offset: number;
  /** Inside an `if`, an unknown filter is an error only when it is reached. */
  readonly isConditional: boolean;
}

export interface Analysis {
  readonly blocks: ReadonlyMap<string, StatementOf<"block">>;
  readonly filterUses: readonly FilterUse[];
}

interface Frame {
  readonly body: Body;
  readonly parent: Frame | undefined;
  /** Every name that the body mentions, outside the bodies nested in it. */
  readonly names: Set<string>;
  /** Those whose first mention is an assignment outside any `if`. */
  readonly assignedFirst: string[];
  /** The special names that were assigned, after which reading them means the variable. */
  readonly shadowed: Set<string>;
}

interface Position {
  readonly frame: Frame;
  readonly isConditional: boolean;
  /** Whether `break` would have a loop to leave. */
  readonly canBreak: boolean;
  /** The bodies of the loops around this place, through macros and blocks too. */
  readonly loops: readonly Body[];
  readonly isTopLevel: boolean;
}

export function analyze(root: Body): Analysis {
  const analyzer = new Analyzer();
  const frame = analyzer.newFrame(root, undefined);
  const start = { frame, isConditional: false, canBreak: false, loops: [], isTopLevel: true };
  analyzer.statements(root.statements, start);
  for (const { body, parent, assignedFirst } of analyzer.frames) {
    body.unset = assignedFirst.filter((name) => !isMentioned(name, parent));
  }
  return analyzer;
}

function isMentioned(name: string, frame: Frame | undefined): boolean {
  step();
  return frame !== undefined && (frame.names.has(name) || isMentioned(name, frame.parent));
}

class Analyzer implements Analysis {
  readonly blocks = new Map<string, StatementOf<"block">>();
  readonly filterUses: FilterUse[] = [];
  readonly frames: Frame[] = [];

  newFrame(body: Body, parent: Frame | undefined): Frame {
    const frame: Frame = { body, parent, names: new Set(), assignedFirst: [], shadowed: new Set() };
    this.frames.push(frame);
    return frame;
  }

  private enter(body: Body, at: Position, changes: Partial<Position> = {}): Position {
    const frame = this.newFrame(body, at.frame);
    const { loops = at.loops, canBreak = at.canBreak } = changes;
    return { frame, isConditional: false, canBreak, loops, isTopLevel: false };
  }

  private read(name: string, at: Position): void {
    at.frame.names.add(name);
    if (!SPECIALS.has(name)) return;
    for (let frame: Frame | undefined = at.frame; frame; frame = frame.parent) {
      if (!frame.shadowed.has(name)) frame.body.specials = new Set(frame.body.specials).add(name);
    }
  }

  private assign(name: string, { frame, isConditional }: Position): void {
    if (!frame.names.has(name) && !isConditional) frame.assignedFirst.push(name);
    frame.names.add(name);
  }

  private shadow(name: string, start: Frame | undefined): void {
    if (!SPECIALS.has(name)) return;
    for (let frame = start; frame; frame = frame.parent) frame.shadowed.add(name);
  }

  private target(target: Target, at: Position): void {
    if (target.kind === "tuple") {
      for (const item of target.items) this.target(item, at);
    } else if (target.kind === "namespace") {
      at.frame.names.add(target.name);
    } else {
      if (target.name === "loop" && at.loops.length > 0) {
        syntaxError("cannot assign to loop inside a for loop", target.offset);
      }
      this.assign(target.name, at);
      this.shadow(target.name, at.frame);
    }
  }

  private expressions(nodes: readonly (Expression | undefined)[], at: Position): void {
    for (const node of nodes) {
      step();
      if (node?.kind === "name") this.read(node.name, at);
      else if (node?.kind === "filter" || node?.kind === "test") this.use(node.kind, node, at);
      const inner = node?.kind === "conditional" ? { ...at, isConditional: true } : at;
      if (node && node.kind !== "name" && node.kind !== "constant")
        this.expressions(childrenOf(node), inner);
    }
  }

  private use(kind: FilterUse["kind"], { name, offset }: Application, at: Position): void {
    this.filterUses.push({ kind, name, offset, isConditional: at.isConditional });
  }

  statements(statements: readonly Statement[], at: Position): void {
    for (const statement of statements) this.statement(statement, at);
  }

  private statement(node: Statement, at: Position): void {
    switch (node.kind) {
      case "output":
      case "do":
        this.expressions([node.value], at);
        break;
      case "set":
        if (node.target.kind === "name") this.shadow(node.target.name, at.frame);
        this.expressions([node.value], at);
        this.target(node.target, at);
        break;
      case "if": {
        const inner = { ...at, isConditional: true };
        for (const [test, statements] of node.branches) {
          this.expressions([test], inner);
          this.statements(statements, inner);
        }
        this.statements(node.otherwise, inner);
        break;
      }
      case "for":
        this.loop(node, at);
        break;
      case "break":
      case "continue":
        if (!at.canBreak) syntaxError(`${node.kind} is outside a loop`, node.offset);
        break;
      case "setBlock":
      case "filterBlock": {
        const inner = this.enter(node.body, at);
        if (node.kind === "setBlock") this.target(node.target, at);
        this.statements(node.body.statements, inner);
        for (const filter of node.filters) {
          this.use("filter", filter, inner);
          this.expressions(argumentExpressions(filter.args), at);
        }
        break;
      }
      case "with": {
        const inner = this.enter(node.body, at);
        for (const [target, value] of node.assignments) {
          this.expressions([value], at);
          this.target(target, inner);
        }
        this.statements(node.body.statements, inner);
        break;
      }
      case "macro":
      case "callBlock":
        if (node.kind === "macro") this.assign(node.name, at);
        else this.expressions([node.callee, ...argumentExpressions(node.args)], at);
        this.macro(node, at);
        break;
      case "block":
        this.block(node, at);
        break;
      case "extends":
      case "include":
      case "import":
      case "from":
        if (node.kind === "extends" && !at.isTopLevel) {
          syntaxError("extends must be at the top level of a template", node.offset);
        }
        this.expressions([node.template], at);
        if (node.kind === "import") this.assign(node.alias, at);
        if (node.kind === "from") for (const [, alias] of node.names) this.assign(alias, at);
    }
  }

  private loop(node: StatementOf<"for">, at: Position): void {
    const loops = [...at.loops, node.body];
    this.expressions([node.items], at);
    const inner = this.enter(node.body, at, { loops, canBreak: true });
    this.target(node.target, inner);
    this.statements(node.body.statements, inner);
    const canBreak = at.canBreak && !node.isRecursive;
    this.statements(node.otherwise.statements, this.enter(node.otherwise, at, { loops, canBreak }));
    if (node.test) this.expressions([node.test], this.enter({ statements: [] }, at));
  }

  private macro(
    { parameters, body, offset }: StatementOf<"macro" | "callBlock">,
    at: Position,
  ): void {
    const inner = this.enter(body, at, { canBreak: false });
    for (const { name } of parameters) {
      inner.frame.names.add(name);
      this.shadow(name, at.frame);
    }
    const fallbacks = parameters.map(({ fallback }) => fallback);
    this.expressions(fallbacks, inner);
    // A default that reads `varargs` or `kwargs` does not make the macro accept them.
    body.specials = new Set();
    this.statements(body.statements, inner);
    const isRequired = parameters.some(({ name, fallback }) => name === "caller" && !fallback);
    if (isRequired && body.specials.has("caller")) syntaxError("caller needs a default", offset);
  }

  private block(node: StatementOf<"block">, at: Position): void {
    const { name, body, offset } = node;
    if (this.blocks.has(name)) syntaxError(`the block ${quoted(name)} is defined twice`, offset);
    this.blocks.set(name, node);
    if (node.isScoped)
      for (const loop of at.loops) loop.specials = new Set(loop.specials).add("loop");
    const frame = this.newFrame(body, undefined);
    const changes = { frame, isConditional: false, canBreak: false, isTopLevel: false };
    this.statements(body.statements, { ...at, ...changes });
  }
}
