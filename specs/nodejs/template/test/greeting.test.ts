import assert from "node:assert/strict";
import { test } from "node:test";
import { greet } from "../src/greeting.js";

test("greets by name", () => {
  assert.equal(greet("tests"), "Hello, tests!");
});
