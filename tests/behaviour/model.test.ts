// Random histories of a project, checked against a model. tests/support/model/ has the parts.
//
//   BOOTSTRAP_MODEL_ROUNDS=500   plays more histories, and prints what happened in them
//   BOOTSTRAP_MODEL_SEED=1234    starts at this seed; a failing test has its seed in its name
import { afterAll, test } from "bun:test";
import * as fc from "fast-check";
import { history } from "../support/model/history.ts";
import { Player } from "../support/model/player.ts";
import { inSandbox } from "../support/sandbox.ts";

const { BOOTSTRAP_MODEL_ROUNDS, BOOTSTRAP_MODEL_SEED } = process.env;
const firstSeed = Number(BOOTSTRAP_MODEL_SEED ?? 1);
const seeds = Array.from({ length: Number(BOOTSTRAP_MODEL_ROUNDS ?? 14) }, (_, n) => firstSeed + n);

const counts = {};
function count(event) {
  counts[event.trim()] = (counts[event.trim()] ?? 0) + 1;
}

afterAll(() => {
  if (BOOTSTRAP_MODEL_ROUNDS) console.log(JSON.stringify(counts, Object.keys(counts).sort()));
});

async function play(box, value) {
  const player = new Player(box, value, count);
  try {
    await player.play();
  } catch (error) {
    const { source, projectFormat } = value;
    throw new Error(
      [`${source} source, ${projectFormat}`, ...player.log, error.message].join("\n"),
    );
  }
}

test.each(seeds)("the invariants hold in the history with seed %d", async (seed) => {
  const [value] = await fc.sample(history, { seed, numRuns: 1 });
  await inSandbox((box) => play(box, value));
});
