import { test } from "bun:test";
import { lacks } from "../support/machine.ts";
import { generate, unusual, withWorkflow } from "./project.ts";

const TEST = "cmake --build build && ctest --test-dir build --no-tests=error";

const withCmake = test.skipIf(lacks("cmake", "cc", "make", "clang-format"));

withCmake.each([
  ["my-app-2", {}, "My App-2"],
  ["test-app", {}, "test"],
  ["some_tool", unusual("some_tool"), "été"],
])("the C project %s builds without a warning, and is tested", async (name, answers, folder) => {
  const project = await generate("clang", answers, folder);
  await project.sh("cmake -B build -DCMAKE_C_FLAGS=-Werror", { stderr: "" });
  await project.sh(TEST, { stdout: ["100% tests passed"] });
  await project.sh(`build/${name} you`, { stdout: "Hello, you!\n" });
  await project.sh("clang-format --dry-run --Werror src/* tests/*");
  await project.expectOutputIgnored();

  project.write({ "src/main.c": project.read("src/main.c").replaceAll("    ", " ") });
  await project.sh("cmake --build build --target format; clang-format --dry-run --Werror src/*");
  await project.expectTestToCatchBug("src/greeting.c", TEST, 8);
});

withCmake("the C project's hook and workflow work", async () => {
  const project = await withWorkflow("clang");
  await project.runWorkflow(["Build", "Test"]);
  const fix = "cmake --build build --target format";
  await project.expectFormattingChecked("src/a b.c", "int  x ;\n", fix);
});
