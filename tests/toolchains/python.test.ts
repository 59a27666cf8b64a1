import { test } from "bun:test";
import { existsSync } from "node:fs";
import { lacks } from "../support/machine.ts";
import { generate, unusual } from "./project.ts";

// Nothing is downloaded: setuptools comes from Debian's wheels, and pytest from the system.
const WHEELS = "/usr/share/python-wheels";
const lacksWheels = !existsSync(WHEELS) && !process.env.BOOTSTRAP_TEST_EVERYTHING;
const withPython = test.skipIf(lacks("python3", "pytest", "ruff", "uv") || lacksWheels);

withPython("the Python package installs with pip, and its hook and workflow work", async () => {
  const project = await generate("python", { workflow: "yes" });
  const { env } = project.options;
  Object.assign(env, { PIP_NO_INDEX: "1", PIP_FIND_LINKS: WHEELS });
  await project.sh("python3 -m venv --system-site-packages --without-pip .venv");
  env.PATH = `${project.box.path(project.folder)}/.venv/bin:${env.PATH}`;
  await project.sh("python -m pip install --editable .");
  await project.sh("my-app-2 you", { stdout: "Hello, you!\n" });
  await project.runWorkflow(["Build", "Test"]);
  await project.expectOutputIgnored();
  await project.expectFormattingChecked("a b.py", "x  =  1\n", "ruff format");
  await project.expectTestToCatchBug("src/my_app_2/greeting.py", "python -m pytest");
});

withPython("a Python package with awkward answers installs and builds with uv", async () => {
  const project = await generate("python", unusual("class"));
  Object.assign(project.options.env, { UV_OFFLINE: "1", UV_FIND_LINKS: WHEELS });
  await project.sh("uv venv --system-site-packages; uv pip install --editable .");
  await project.sh("uv run --no-sync class you", { stdout: "Hello, you!\n" });
  await project.sh("uv run --no-sync python -m pytest", { stdout: ["1 passed"] });
  await project.sh("ruff format --check; ruff check");
  await project.sh("uv build; tar -tzf dist/*.tar.gz", { stdout: ["src/class_app/greeting.py"] });
  await project.expectOutputIgnored();
});
