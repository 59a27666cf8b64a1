// LiquidJS with our options and filters.
import { join } from "node:path";
import { Liquid } from "liquidjs";
import { ComputedCaseTag } from "./computed.ts";
import { filters } from "./filters.ts";
import { guardedOperators, guardFiltersAndTags } from "./guards.ts";
import { filesOfSpecs, type Sources } from "./includes.ts";

const instances = new Map<string, Liquid>();

function createLiquid(sources: Sources): Liquid {
  const liquid = new Liquid({
    root: sources.toReversed().flatMap(({ directory }) => [directory, join(directory, "template")]),
    fs: filesOfSpecs(sources),
    cache: true,
    strictVariables: true,
    strictFilters: true,
    jsTruthy: true,
    locale: "en-US",
    operators: guardedOperators,
  });
  for (const [name, filter] of Object.entries(filters)) liquid.registerFilter(name, filter);
  liquid.registerTag("case", ComputedCaseTag);
  guardFiltersAndTags(liquid);
  return liquid;
}

export function liquidFor(sources: Sources): Liquid {
  const key = sources.map(({ directory }) => directory).join("\0");
  const liquid = instances.get(key) ?? createLiquid(sources);
  instances.set(key, liquid);
  return liquid;
}
