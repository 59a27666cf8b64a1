import { test } from "bun:test";
import { lacks } from "../support/machine.ts";
import { generate, unusual } from "./project.ts";

test.skipIf(lacks("node", "npm")).each([
  ["the default answers", {}],
  ["a scope and awkward texts", unusual("@team/some.tool")],
])("the Node.js project with %s compiles and is tested", async (_, answers) => {
  const project = await generate("nodejs", { ...answers, workflow: "yes" });
  // Only the caller's own settings say how npm reaches its registry.
  await project.sh("npm install --no-audit --no-fund", { env: process.env });
  await project.sh("npm test", { stdout: ["greets by name", "pass 1"] });
  await project.sh("npm start --silent -- you", { stdout: "Hello, you!\n" });
  await project.expectOutputIgnored("package-lock.json");
  await project.runWorkflow(["Build", "Test"]);
  await project.expectFormattingChecked("src/a b.ts", "export  {}\n", "npm run format");
  await project.expectTestToCatchBug("src/greeting.ts", "npm test");
});
