import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import * as fc from "fast-check";
import { inSandbox, line } from "../support/sandbox.ts";
import { executable, REMOVED, sh } from "../support/tree.ts";

function holds(arbitrary, numRuns, check) {
  const property = fc.asyncProperty(arbitrary, (value) => inSandbox((box) => check(box, value)));
  return fc.assert(property, { seed: 20260101, numRuns, endOnFailure: true });
}

test("any valid answer reaches the runner byte for byte, by every way in", () => {
  const special = fc.constantFrom(
    ..."'\"\\$`;&|<>*?#~=%{} \t\r\x1b\ufeff\u00a0\ufffd",
    "{{ a }}",
    "$(x)",
    "--",
  );
  const answer = fc
    .string({ unit: fc.oneof(special, fc.string({ unit: "binary", maxLength: 2 })), maxLength: 30 })
    .map((text) => `.${text.replace(/[\0\n]/g, "")}.`);
  return holds(fc.tuple(answer, answer, answer), 40, async (box, [piped, set, filed]) => {
    const json = { piped: line(), set: line({ type: "secret" }), filed: line() };
    box.spec("x", { json, runner: sh('printf "%s\\n" "$PIPED" "$SET" "$FILED" > "$OUT/got"') });
    box.write({ "a.json": JSON.stringify({ filed }) });
    await box.ok(["x", "--set", `set=${set}`, "--answers", "a.json"], { stdin: `${piped}\n` });
    expect(box.read("got")).toBe(`${piped}\n${set}\n${filed}\n`);
  });
});

test("any bytes as spec.json give a spec or a diagnostic", () => {
  const keys = [
    "required",
    "default",
    "when",
    "pattern",
    "error",
    "help",
    "choices",
    "min",
    "max",
    "integer",
  ];
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom("{{ a", "{{ a }}", "a ==", "(", ["a"], [{ value: "a" }]),
  );
  const type = fc.constantFrom("line", "yes", "select", "multiselect", "number", "secret");
  const field = fc
    .tuple(type, fc.dictionary(fc.constantFrom(...keys), value, { maxKeys: 3 }))
    .map(([name, rest]) => line({ type: name, ...rest }));
  const text = fc
    .dictionary(fc.constantFrom("a", "b", "$staged", "__proto__"), fc.oneof(field, value))
    .map(JSON.stringify);
  const spliced = fc
    .tuple(text, fc.nat(), fc.uint8Array({ maxLength: 3 }))
    .map(([json, at, bytes]) => {
      const cut = at % json.length;
      return Buffer.concat([
        Buffer.from(json.slice(0, cut)),
        bytes,
        Buffer.from(json.slice(cut + 1)),
      ]);
    });
  const batch = fc.array(fc.oneof(fc.uint8Array(), text, text, spliced), {
    minLength: 40,
    maxLength: 40,
  });
  return holds(batch, 12, async (box, files) => {
    for (const [index, json] of files.entries()) box.spec(`s${index}`, { json, runner: sh("") });
    const checked = await box.run(["check"], { code: [0, 1] });
    expect(checked.code).toBe(/^error: /m.test(checked.stderr) ? 1 : 0);
    expect(checked.stdout).toStartWith("Checked 40 specs");
    for (const [headline] of checked.stderr.matchAll(/^error: .*/gm))
      expect(headline).toMatch(/spec\.json:\d+:\d+: /);
    expect(JSON.parse((await box.ok(["list", "--json"])).stdout)).toHaveLength(40);
    for (const name of ["s0", "s1", "s2"]) {
      const { code, stderr } = await box.run([name, "--no-input"], { code: [0, 1] });
      expect(`${code} ${stderr}`).toMatch(/^(0 $|1 error: (?!internal))/);
    }
  });
});

test("whatever the tree and whatever is there, the destination ends wholly old or wholly new", () => {
  const path = fc
    .array(fc.constantFrom("a", "b", ".c", "d e", "é"), { minLength: 1, maxLength: 3 })
    .map((parts) => parts.join("/"));
  const content = fc.constantFrom("", "one", "two\r\n", executable("one"), Buffer.from([0xff, 0]));
  const clash = (one, other) => one.startsWith(`${other}/`) || other.startsWith(`${one}/`);
  const tree = fc
    .uniqueArray(fc.tuple(path, content), {
      minLength: 1,
      maxLength: 6,
      comparator: ([one], [other]) => one === other || clash(one, other),
    })
    .map(Object.fromEntries);
  const flags = fc.constantFrom([], ["--force"], ["--skip-existing"], ["--force", "--dry-run"]);
  return holds(fc.tuple(tree, tree, flags), 80, async (box, [template, mine, args]) => {
    const names = Object.keys(template);
    const isBlocked = names.some((name) => Object.keys(mine).some((other) => clash(name, other)));
    const differs = names.some(
      (name) => name in mine && !Bun.deepEquals(mine[name], template[name]),
    );
    const code = isBlocked || (differs && args.length === 0) ? 1 : 0;
    await box
      .spec("x", { template })
      .write(mine)
      .run(["x", ...args], { code });
    if (code === 1 || args.includes("--dry-run")) expect(box.tree()).toEqual(mine);
    else
      expect(box.files()).toEqual(
        args.includes("--force") ? { ...mine, ...template } : { ...template, ...mine },
      );
    expect(readdirSync(box.tmp)).toEqual([]);
  });
});

test("whatever the user and the spec change, no line that the user added is lost", () => {
  const names = ["a", "d/b", "d/c"];
  const edit = fc.record({
    name: fc.constantFrom(...names),
    at: fc.nat(6),
    removes: fc.nat(2),
    adds: fc.nat(2),
    deletes: fc.nat(5).map((roll) => roll === 0),
  });
  const round = fc.record({
    user: fc.array(edit, { maxLength: 4 }),
    spec: fc.array(edit, { maxLength: 4 }),
    hasStore: fc.nat(3).map(Boolean),
  });
  return holds(fc.array(round, { minLength: 2, maxLength: 3 }), 30, async (box, rounds) => {
    let serial = 0;
    const change = (folder, who, { name, at, removes, adds, deletes }) => {
      const lines = box.tree(folder)[name]?.match(/.*\n/g) ?? [];
      lines.splice(at, removes, ...Array.from({ length: adds }, () => `${who} ${serial++}\n`));
      box.write({ [name]: deletes ? REMOVED : lines.join("") }, folder);
    };
    const userLines = () =>
      new Set(
        Object.entries(box.files()).flatMap(([name, text]) =>
          [...`${JSON.stringify(text)}`.matchAll(/user \d+\\n/g)].map(
            ([found]) => `${name}: ${found}`,
          ),
        ),
      );
    await box.spec("x", { template: { a: "1\n2\n3\n4\n5\n6\n", "d/b": "1\n2\n3\n4\n" } }).ok(["x"]);
    for (const { user, spec, hasStore } of rounds) {
      for (const one of user) change("", "user", one);
      for (const one of spec) change("../specs/x/template", "spec", one);
      // This file shows that the update took place.
      const stamp = `round-${serial++}`;
      box.spec("x", { template: { [stamp]: "" } });
      const before = userLines();
      const { code, stderr } = await box.run(["update"], {
        code: [0, 1],
        env: hasStore ? {} : { HOME: undefined },
      });
      const errors = hasStore ? stderr : stderr.replace(/^warning: .* cannot be undone: .*\n/, "");
      expect(`${code} ${errors}`).toMatch(/^([01] $|1 error: conflicts from an earlier update)/);
      expect(stamp in box.files()).toBe(errors === "");
      expect(userLines()).toEqual(before);
    }
  });
});
