import { test } from "bun:test";
import { lacks } from "../support/machine.ts";
import { generate, unusual, withWorkflow } from "./project.ts";

const TEST = "poetry run python -m unittest";

test.skipIf(lacks("poetry", "pytest")).each([
  ["json_app", { author: "Équipe d'essai <team@example.invalid>" }, "json"],
  ["class_app", unusual("class"), "été"],
])("the Python package %s installs, builds and is tested", async (module, answers, folder) => {
  const project = await generate("poetry", answers, folder);
  project.options.env.POETRY_VIRTUALENVS_IN_PROJECT = "true";
  await project.sh("poetry check; poetry install");
  await project.sh(TEST, { stderr: ["Ran 1 test", "OK"] });
  await project.sh("pytest", { stdout: ["1 passed"] });
  await project.sh(`poetry run python -m ${module} you`, { stdout: "Hello, you!\n" });
  await project.sh("poetry build; tar -tzf dist/*.tar.gz", { stdout: [`${module}/greeting.py`] });
  await project.expectOutputIgnored("poetry.lock");
  await project.expectTestToCatchBug(`${module}/greeting.py`, TEST);
});

test.skipIf(lacks("poetry", "ruff"))("the Poetry project's hook and workflow work", async () => {
  const project = await withWorkflow("poetry");
  await project.runWorkflow(["Build", "Test"]);
  await project.expectFormattingChecked("a b.py", "x  =  1\n", "ruff format");
});
