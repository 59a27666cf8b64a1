// Prints the skipped tests of the given JUnit reports as Markdown, for a job's summary.
import { readFileSync } from "node:fs";

const SKIPPED_TEST = /<testcase\b([^>]*)(?<!\/)>\s*<skipped\b/g;

function attribute(attributes: string, name: string): string {
  return new RegExp(` ${name}="([^"]*)"`).exec(attributes)?.[1] ?? "";
}

// Markdown understands XML's entities, so the names need no decoding.
const items = process.argv.slice(2).flatMap((report) =>
  [...readFileSync(report, "utf8").matchAll(SKIPPED_TEST)].map(([, attributes = ""]) => {
    const parts = ["file", "classname", "name"].map((name) => attribute(attributes, name));
    return `- ${parts.filter(Boolean).join(": ")}\n`;
  }),
);
process.stdout.write(`### Skipped tests: ${items.length}\n\n${items.join("")}`);
if (items.length > 0) {
  console.error(`::warning::Skipped tests: ${items.length}. The job's summary lists them.`);
}
