/** Text without markup is its own rendering, and needs no LiquidJS. */
export function hasMarkup(text: string): boolean {
  return text.includes("{{") || text.includes("{%");
}

/** Liquid reads these as literals or operators, and never as variables. */
export const LIQUID_KEYWORD = /^(true|false|nil|null|empty|blank|and|or|not|contains)$/;
