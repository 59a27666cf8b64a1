import { test } from "bun:test";
import { lacks } from "../support/machine.ts";
import { AWKWARD, generate, unusual, withWorkflow } from "./project.ts";

const withMix = test.skipIf(lacks("mix"));

withMix.each([
  ["LoggerApp", "logger_app", {}, "logger"],
  ["GenServerApp", "gen_server", { ...unusual("gen_server"), supervisor: "yes" }, "été"],
])("the Elixir project %s compiles and is tested", async (module, name, answers, folder) => {
  const project = await generate("mix", answers, folder);
  await project.sh("mix format --check-formatted; mix compile --warnings-as-errors");
  const tests = answers.supervisor ? "2 tests" : "1 test";
  await project.sh("mix test", { stdout: [`1 doctest, ${tests}, 0 failures`] });
  await project.sh(`mix run -e 'IO.puts(${module}.greet(Mix.Project.config()[:description]))'`, {
    stdout: `Hello, ${answers.description ? AWKWARD : "An Elixir application"}!\n`,
  });
  await project.expectOutputIgnored();
  await project.expectTestToCatchBug(`lib/${name}.ex`, "mix test --force", 2);
});

withMix("the Elixir project's hook and workflow work", async () => {
  const project = await withWorkflow("mix");
  await project.runWorkflow(["Build", "Test"]);
  await project.expectFormattingChecked("test/a b.exs", "x  =  1\n", "mix format");
});
