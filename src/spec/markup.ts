/** Text without markup is its own rendering, and needs no LiquidJS. */
export function hasMarkup(text: string): boolean {
  return text.includes("{{") || text.includes("{%");
}
