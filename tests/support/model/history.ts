// Random histories of a project. `pick` and `place` choose among whatever exists at that step.
import * as fc from "fast-check";

const weighted = (weights) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([name, times]) => Array(times).fill(name)));

const number = fc.nat(999);
const listOf = (weights, maxLength) =>
  fc.array(fc.record({ kind: weighted(weights), pick: number, place: number }), {
    maxLength,
    size: "max",
  });

const userEdits = listOf(
  {
    addLine: 10,
    removeLine: 3,
    removeFile: 2,
    removeFolder: 1,
    chmod: 2,
    addOwnFile: 2,
    addFileLikeSpecs: 4,
    folderToFile: 1,
    fileToFolder: 1,
  },
  7,
);

const specEdits = listOf(
  {
    addLine: 12,
    removeLine: 4,
    chmod: 1,
    addFile: 2,
    removeFile: 2,
    moveFile: 3,
    moveFolder: 2,
    moveToOtherSpec: 1,
    changeCase: 1,
    fileToFolder: 1,
    folderToFile: 1,
  },
  6,
);

const flag = fc.constantFrom("", "--force", "--skip-existing", "--adopt");

const step = (action) =>
  fc.record({
    specEdits,
    userEdits,
    action,
    flag,
    pick: number,
    commits: fc.constantFrom(true, true, true, false),
    clone: fc.constantFrom("full", "shallow", "autocrlf"),
  });

const laterAction = weighted({
  generate: 3,
  update: 3,
  updateOne: 1,
  rename: 2,
  clone: 4,
  undo: 2,
});

export const history = fc.noBias(
  fc.record({
    source: fc.constantFrom("git", "path", "root"),
    projectFormat: fc.constantFrom("sha1", "sha256"),
    sourceFormat: fc.constantFrom("sha1", "sha256"),
    hasUser: fc.constantFrom(true, true, true, true, false),
    firstSteps: fc.array(step(fc.constant("generate")), { minLength: 1, maxLength: 3 }),
    steps: fc.array(step(laterAction), { minLength: 4, maxLength: 10, size: "max" }),
  }),
);

/** Most picks are among a few busy files, so that the user and the specs often change the same one. */
export function chooseFile(files, pick, textOf) {
  const busy = files.filter((file) => textOf(file).includes("busy"));
  return choose(pick % 3 && busy.length > 0 ? busy : files, Math.floor(pick / 3));
}

export const choose = (items, pick) => items[pick % items.length];
