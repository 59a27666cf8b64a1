import { test } from "bun:test";
import { lacks } from "../support/machine.ts";
import { generate, unusual, withWorkflow } from "./project.ts";

const withGo = test.skipIf(lacks("go", "gofmt"));

withGo.each([
  ["v1-app", {}, "v1"],
  ["fmt", { ...unusual("fmt"), module: "example.org/Team/some.tool/v2" }, "été"],
])("the Go project %s builds and is tested", async (name, answers, folder) => {
  const project = await generate("go", answers, folder);
  project.options.env.GOPROXY = "off";
  await project.sh("go vet ./...; gofmt -l .", { stdout: "" });
  await project.sh("go test -v ./...", { stdout: ["--- PASS: TestFor"] });
  await project.sh(`go build -o bin/${name}; bin/${name} you`, { stdout: "Hello, you!\n" });
  await project.expectOutputIgnored();
  await project.expectTestToCatchBug("internal/greeting/greeting.go", "go test ./...");
});

withGo("the Go project's hook and workflow work", async () => {
  const project = await withWorkflow("go");
  project.options.env.GOPROXY = "off";
  await project.runWorkflow(["Build", "Test"]);
  await project.expectFormattingChecked("a b.go", "package  main\n", "gofmt -w .");
});
