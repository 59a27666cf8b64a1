// Times contenders in turn, so that a machine's slow moments fall on all of them.
import {
  constants,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";

export function median(values) {
  return values.toSorted((one, other) => one - other)[Math.floor(values.length / 2)];
}

export function mustRun(command, options = {}) {
  const result = Bun.spawnSync(command, options);
  if (!result.success)
    throw new Error(`${command.join(" ")} failed:\n${result.stdout}${result.stderr}`);
  return result;
}

/** One hash over the names and contents of what a run made. The record is ours alone. */
async function fingerprint(folder) {
  const hasher = new Bun.CryptoHasher("sha1");
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile() && entry.name !== ".bootstrap.json");
  if (files.length === 0) throw new Error(`nothing was made in ${folder}`);
  for (const path of files.map(({ parentPath, name }) => join(parentPath, name)).sort()) {
    hasher.update(`${path.slice(folder.length)}\0`);
    for await (const chunk of Bun.file(path).stream()) hasher.update(chunk);
  }
  return hasher.digest("hex");
}

/** A real pipe with the text waiting in it. Bun would hand a buffer over as a file. */
function filledPipe(path, text) {
  mustRun(["mkfifo", path]);
  const reader = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  writeFileSync(path, text);
  return reader;
}

/** Each run gets a new destination and a new store. Nothing is deleted meanwhile: ext4 slows down. */
function prepare(work, contender) {
  const run = mkdtempSync(join(work, "run-"));
  const out = contender.project ?? join(run, "out");
  mkdirSync(out, { recursive: true });
  const env = {
    PATH: process.env.PATH,
    HOME: join(work, "home"),
    XDG_STATE_HOME: join(run, "state"),
    TMPDIR: run,
    LANG: "C.UTF-8",
  };
  const options = {
    cwd: out,
    env,
    stdin: contender.stdin ? filledPipe(join(run, "pipe"), contender.stdin) : "ignore",
  };
  contender.before?.(options);
  return { run, out, options, command: contender.command(out) };
}

function timed(command, options, syncsFirst) {
  // What earlier runs wrote must not be flushed on this one's time.
  if (syncsFirst) mustRun(["sync"]);
  const started = performance.now();
  mustRun(command, options);
  return performance.now() - started;
}

/**
 * By name: the median milliseconds of `rounds` runs, and the peak megabytes of a warm-up run.
 * A contender that `isSlow` runs only three times, and its warm-up counts as one of them.
 * Contenders with the same `job` must make the same files.
 */
export async function race(work, contenders, { rounds, makesFiles = true }) {
  const results = {};
  const fingerprints = new Map();
  for (const [name, contender] of Object.entries(contenders)) {
    const { run, out, options, command } = prepare(work, contender);
    const ms = timed(["time", "--format=%M", `--output=${run}/memory`, ...command], options, true);
    results[name] = {
      times: contender.isSlow ? [ms] : [],
      megabytes: (Number(readFileSync(`${run}/memory`, "utf8")) * 1024) / 1e6,
    };
    if (!makesFiles) continue;
    const made = await fingerprint(out);
    if (made !== (fingerprints.get(contender.job) ?? made))
      throw new Error(`${name} made other files than its peers`);
    fingerprints.set(contender.job, made);
  }
  for (let round = 0; round < rounds; round++) {
    for (const [name, contender] of Object.entries(contenders)) {
      if (contender.isSlow && round !== Math.floor(rounds / 2) && round !== rounds - 1) continue;
      const { options, command } = prepare(work, contender);
      results[name].times.push(timed(command, options, rounds < 20));
    }
  }
  for (const result of Object.values(results)) result.ms = median(result.times);
  return results;
}

/** The milliseconds until `text` shows on a real terminal. */
export async function timeToText(command, text, env) {
  const shown = Promise.withResolvers();
  let output = "";
  const data = (_, bytes) => {
    output += Buffer.from(bytes);
    if (output.includes(text)) shown.resolve(performance.now());
  };
  const started = performance.now();
  const child = Bun.spawn(command, { env, terminal: { cols: 80, rows: 24, data } });
  const ended = await Promise.race([shown.promise, child.exited.then(() => undefined)]);
  child.kill();
  await child.exited;
  child.terminal.close();
  if (ended === undefined) throw new Error(`no prompt came: ${output}`);
  return ended - started;
}
