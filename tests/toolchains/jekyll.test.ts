import { expect, test } from "bun:test";
import { lacks } from "../support/machine.ts";
import { AWKWARD, generate, unusual, withWorkflow } from "./project.ts";

const withJekyll = test.skipIf(lacks("jekyll", "bundle"));
const BUILD = "bundle install --local; bundle exec jekyll build";
const TEST = "bundle exec ruby test/links.rb";

withJekyll("the site has its pages and nothing else, and its test finds broken links", async () => {
  const project = await withWorkflow("jekyll");
  await project.sh("bundle install --local");
  await project.runWorkflow(["Build", "Test"]);
  expect(Object.keys(project.box.tree(`${project.folder}/_site`))).toEqual([
    expect.stringMatching(/^\d{4}\/\d\d\/first-post\/index\.html$/),
    "assets/style.css",
    "index.html",
  ]);
  expect(project.read("_site/index.html")).toContain("<title>My App-2</title>");
  await project.sh(TEST, { stdout: "No broken links in 2 pages.\n" });
  await project.expectOutputIgnored("Gemfile.lock");

  project.write({ "about.md": "---\n---\n[here](../assets/style.css) [gone](/gone/)\n" });
  await project.sh(TEST, { code: 1, stderr: "about/index.html: broken link to /gone/\n" });
});

withJekyll("awkward texts reach the page as typed, escaped for HTML", async () => {
  const project = await generate("jekyll", unusual(AWKWARD));
  await project.sh(`${BUILD}; ${TEST}`);
  const escaped = Bun.escapeHTML(AWKWARD).replaceAll("&#x27;", "&#39;");
  for (const part of [`<title>${escaped}<`, `<h1>${escaped}<`, `By ${escaped}<`]) {
    expect(project.read("_site/index.html")).toContain(part);
  }
});
