import { expect, test } from "bun:test";
import { homedir } from "node:os";
import { lacks } from "../support/machine.ts";
import { AWKWARD, generate, unusual } from "./project.ts";

const withCargo = test.skipIf(lacks("cargo", "rustfmt"));

async function crate(answers, folder) {
  const project = await generate("rust", answers, folder);
  Object.assign(project.options.env, {
    CARGO_NET_OFFLINE: "true",
    RUSTFLAGS: "--deny warnings",
    // Where Rust comes from rustup, the sandbox's empty home has no toolchain.
    RUSTUP_HOME: process.env.RUSTUP_HOME ?? `${homedir()}/.rustup`,
  });
  return project;
}

withCargo.each(["test", "str"])("the Rust program in %s is tested", async (folder) => {
  const project = await crate({}, folder);
  await project.sh("cargo test --locked", {
    stdout: ["greets_by_name ... ok", /greet \(line 3\) ... ok/],
  });
  await project.sh("cargo run -- you", { stdout: "Hello, you!\n" });
  await project.expectOutputIgnored();
  await project.expectTestToCatchBug("src/lib.rs", "cargo test", 101);
});

withCargo("a Rust library has no program, and Cargo reads its texts as typed", async () => {
  const project = await crate({ ...unusual("some_crate"), kind: "library" });
  await project.sh("cargo test", { stdout: ["greets_by_name ... ok"] });
  const { stdout } = await project.sh("cargo metadata --format-version=1");
  expect(JSON.parse(stdout).packages).toMatchObject([
    { name: "some_crate", description: AWKWARD, authors: [AWKWARD], targets: [{ kind: ["lib"] }] },
  ]);
});

withCargo("the Rust project's hook and workflow work", async () => {
  const project = await crate({ workflow: "yes" });
  await project.runWorkflow(["Build", "Test"]);
  // Only the edition in Cargo.toml makes `async` valid.
  await project.expectFormattingChecked("tests/a-b.rs", "async  fn f() {}\n", "cargo fmt");
});
