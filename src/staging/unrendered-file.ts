// Finds a template file that was meant to be rendered, but lacks the `.liquid` suffix.

import { readFileSync, statSync } from "node:fs";
import type { Problem } from "../base/errors.ts";
import { placeAt } from "../base/positions.ts";
import type { TemplateItem } from "./template-folder.ts";

const MAX_BYTES = 256 * 1024;
/** `${{ name }}` belongs to a GitHub workflow, and `={{ name }}` to JSX. */
const PLACEHOLDER = /(?<![$={])\{\{-? *(?:bootstrap\.\w+|(\w+)) *(?:\||-?\}\})/g;
/** These formats have braces of their own, and a field's name in them is no evidence. */
const OWN_BRACES = /\.(vue|html?|svelte|mustache|njk|twig|j2)$/;

export function unrenderedFileWarning(item: TemplateItem, known: readonly string[]): Problem[] {
  // The project may have templates of its own, as a generated spec does.
  const isOwnTemplate = OWN_BRACES.test(item.name) || /\/.*\btemplates?\b.*\//.test(item.path);
  if (isOwnTemplate || statSync(item.location).size > MAX_BYTES) return [];
  const text = readFileSync(item.location, "utf8");
  if (text.includes("\0")) return [];
  const found = text.matchAll(PLACEHOLDER).find(([, name]) => !name || known.includes(name));
  if (!found) return [];
  return [
    {
      warning: true,
      message: 'this file is copied as it is, because its name does not end in ".liquid"',
      hint: "Give it that suffix. If the braces are meant as text, also put them in {% raw %}.",
      at: placeAt(item.label, text, found.index),
    },
  ];
}
