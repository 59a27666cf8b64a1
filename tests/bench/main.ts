// `make bench`, or `make bench ONLY="touch list"`. docs/performance.md explains the figures.
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { BINARY } from "../support/sandbox.ts";
import * as tools from "./contenders.ts";
import { median, mustRun, race, timeToText } from "./measure.ts";
import { realisticProject, realisticTemplates } from "./realistic.ts";

const figure = (value) => value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);
let missed = 0;

function show(results) {
  for (const [name, { ms, megabytes, times }] of Object.entries(results)) {
    const range = `${figure(Math.min(...times))} to ${figure(Math.max(...times))}`;
    console.log(
      `  ${name.padEnd(24)} ${figure(ms).padStart(7)} ms ${megabytes.toFixed(0).padStart(5)} MB   (${range} ms)`,
    );
  }
  return results;
}

function target(what, value, { atMost = Number.POSITIVE_INFINITY, atLeast = 0 }) {
  const isMet = value <= atMost && value >= atLeast;
  if (!isMet) missed++;
  console.log(`  ${what}: ${figure(value)} (${isMet ? "meets" : "MISSES"} ${atLeast || atMost})`);
}

const slow = (contender) => ({ ...contender, isSlow: true });

async function againstPeers(work, count, atLeast) {
  const peer = count > 1 ? slow : (contender) => contender;
  const contenders = {
    bootstrap: tools.renderedSpec(join(work, "plain"), count),
    cookiecutter: peer(tools.cookiecutter(join(work, "cookiecutter"), count)),
    plop: peer(tools.plop(join(work, "plop"), count)),
  };
  const results = show(await race(work, contenders, { rounds: 9 }));
  const fasterPeer = Math.min(results.cookiecutter.ms, results.plop.ms);
  target("times faster than the faster peer", fasterPeer / results.bootstrap.ms, { atLeast });
}

async function againstCookiecutter(work, contenders, atLeast) {
  const { cookiecutter, ...ours } = show(
    await race(work, { ...contenders, cookiecutter: slow(contenders.cookiecutter) }, { rounds: 9 }),
  );
  for (const [name, { ms }] of Object.entries(ours))
    target(`${name}, times faster`, cookiecutter.ms / ms, { atLeast });
}

const CASES = {
  async touch(work) {
    const contenders = {
      bootstrap: { ...tools.bootstrap("touch"), stdin: "a.txt\n" },
      "bare Bun": tools.bareBun(join(work, "plain"), { isTuned: false }),
      "bare Bun, with our flags": tools.bareBun(join(work, "tuned"), { isTuned: true }),
    };
    const { bootstrap, ...floors } = show(await race(work, contenders, { rounds: 101 }));
    for (const [name, { ms }] of Object.entries(floors))
      target(`times ${name}`, bootstrap.ms / ms, { atMost: 2 });
  },
  "plain-1": (work) => againstPeers(work, 1, 4),
  "plain-1000": (work) => againstPeers(work, 1000, 10),
  "tags-1000": (work) => againstCookiecutter(work, realisticTemplates(work, 1000), 20),
  project: (work) => againstCookiecutter(work, realisticProject(join(work, "template")), 10),
  async update(work) {
    const [old, current] = [join(work, "old/app"), join(work, "new/app")];
    const generateOld = tools.renderedSpec(old, 1000).command();
    const contenders = {
      generate: tools.renderedSpec(current, 1000, 10),
      update: {
        ...tools.bootstrap("update", "-d", join(work, "new")),
        before: (options) => mustRun(generateOld, options),
      },
    };
    const { generate, update } = show(await race(work, contenders, { rounds: 11 }));
    target("times generating", update.ms / generate.ms, { atMost: 1.5 });
  },
  async merge(work) {
    const [old, current] = [join(work, "old/app"), join(work, "new/app")];
    const generateOld = tools.renderedSpec(old, 1000).command();
    const contenders = {
      generate: { ...tools.renderedSpec(current, 1000), job: "generate" },
      "merge 1,000 files": {
        ...tools.bootstrap("update", "-d", join(work, "new")),
        before(options) {
          mustRun(generateOld, options);
          tools.editAll(options.cwd, 1000, "", (text) => text.replace("line 3 ", "my line 3 "));
        },
      },
    };
    tools.editAll(join(current, "template"), 1000, ".liquid", (text) =>
      text.replace("line 40 ", "new line 40 "),
    );
    const [generate, merge] = Object.values(show(await race(work, contenders, { rounds: 7 })));
    target("times generating", merge.ms / generate.ms, { atMost: 15 });
  },
  async status(work) {
    const project = join(work, "project");
    const env = { PATH: process.env.PATH, HOME: join(work, "home") };
    tools.copiedSpec(join(work, "spec"), 10_000);
    mustRun([BINARY, join(work, "spec"), "-o", project], { env });
    // Git reads a file again for as long as it is as new as the index.
    await Bun.sleep(1100);
    const identity = [
      "-c",
      "user.name=Test",
      "-c",
      "user.email=test@example.invalid",
      "-c",
      "gc.auto=0",
    ];
    for (const args of [["init"], ["add", "."], ["commit", "-m", "Start"]])
      mustRun(["git", ...identity, ...args], { cwd: project, env });
    const contenders = {
      "bootstrap status": { ...tools.bootstrap("status"), project },
      "git status": { command: () => ["git", "status"], project },
    };
    const [ours, git] = Object.values(
      show(await race(work, contenders, { rounds: 21, makesFiles: false })),
    );
    target("times git status", ours.ms / git.ms, { atMost: 10 });
  },
  async copy(work) {
    const [large] = Object.values(tools.copiedSpec(join(work, "many"), 100_000));
    const contenders = {
      ...tools.copiedSpec(join(work, "few"), 10_000),
      "bootstrap, 100000": slow(large),
    };
    const [few, floor, many] = Object.values(show(await race(work, contenders, { rounds: 9 })));
    target("10,000 files, times cp -r", few.ms / floor.ms, { atMost: 2 });
    target("100,000 files, times 10,000", many.ms / few.ms, { atMost: 12 });
    target("100,000 files, MB", many.megabytes, { atMost: 400 });
  },
  async "1-gib"(work) {
    const file = join(work, "spec/template/big");
    tools.write(file, "");
    const mebibyte = crypto.getRandomValues(Buffer.alloc(2 ** 20));
    for (let count = 0; count < 1024; count++) appendFileSync(file, mebibyte);
    const contenders = tools.copying(join(work, "spec"), "1 GiB");
    const [bootstrap] = Object.values(show(await race(work, contenders, { rounds: 1 })));
    target("MB", bootstrap.megabytes, { atMost: 150 });
  },
  size: async () => target("MB", statSync(BINARY).size / 1e6, { atMost: 100 }),
  async prompt(work) {
    const env = { PATH: process.env.PATH, HOME: join(work, "home"), TERM: "xterm" };
    const times = [];
    for (let round = 0; round < 41; round++)
      times.push(await timeToText([BINARY, "touch"], "What file", env));
    console.log(`  first prompt on a terminal: ${figure(median(times))} ms`);
  },
  async list(work) {
    for (let index = 0; index < 1000; index++)
      tools.renderedSpec(join(work, "root", `spec-${index}`), 1);
    const contenders = { "list of 1,000 specs": tools.bootstrap("list", "-d", join(work, "root")) };
    show(await race(work, contenders, { rounds: 21, makesFiles: false }));
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES);
const absent = ["time", "cookiecutter", "npm"].filter((program) => !Bun.which(program));
if (absent.length > 0 || !names.every((name) => name in CASES)) {
  console.error(
    `The benchmark needs GNU time, cookiecutter and npm. Its cases are: ${Object.keys(CASES).join(" ")}`,
  );
  process.exit(1);
}
console.log(`${cpus().length} cores of ${cpus()[0].model}; medians, and peak memory`);
const peer = mustRun(["cookiecutter", "--version"]).stdout.toString().split(" ")[1];
console.log(`against cookiecutter ${peer} and plop ${tools.PLOP_VERSION}`);
const base = mkdtempSync(join(tmpdir(), "bootstrap-bench-"));
try {
  for (const name of names) {
    console.log(name);
    mkdirSync(join(base, name, "home"), { recursive: true });
    await CASES[name](join(base, name));
  }
} finally {
  // There are about 800,000 files by now, so several processes remove them.
  mustRun(["sh", "-c", "find . -mindepth 2 -maxdepth 2 -print0 | xargs -0 -n 1 -P 8 rm -rf"], {
    cwd: base,
  });
  rmSync(base, { recursive: true, force: true });
}
process.exit(missed > 0 ? 1 : 0);
