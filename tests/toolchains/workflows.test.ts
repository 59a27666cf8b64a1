import { test } from "bun:test";
import { lacks } from "../support/machine.ts";
import { LANGUAGE_SPECS, withWorkflow } from "./project.ts";

test.skipIf(lacks("actionlint")).each(LANGUAGE_SPECS)(
  "the workflow of %s is valid",
  async (spec) => {
    const project = await withWorkflow(spec);
    await project.sh("actionlint .github/workflows/ci.yml", { stdout: "" });
  },
);
