// One person's copy of the project, with a store and a git cache of their own.
import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmdirSync } from "node:fs";
import { join } from "node:path";

const RECORD = ".bootstrap.json";

/** Every file and folder but `.git`, parents first. A folder has no `bytes`. */
function walk(root, prefix = "") {
  const names = readdirSync(join(root, prefix)).filter((name) => name !== ".git");
  return names.sort().flatMap((name) => {
    const path = prefix + name;
    const stats = lstatSync(join(root, path));
    const { mode } = stats;
    if (stats.isDirectory()) return [{ path, mode }, ...walk(root, `${path}/`)];
    return { path, mode, bytes: readFileSync(join(root, path), "latin1") };
  });
}

export class Checkout {
  constructor(box, name) {
    this.box = box;
    this.name = name;
    this.root = box.path(name);
    this.home = join(box.base, `home-${name}`);
    for (const folder of [this.root, this.home]) mkdirSync(folder, { recursive: true });
    /** Gives one spelling to the names that this disk takes for one. */
    this.fold = existsSync(join(box.base, "CWD")) ? (path) => path.toLowerCase() : (path) => path;
  }

  /** Runs bootstrap here with `--json`. A command that was refused has no `report`. */
  async run(args, code = [0, 1]) {
    const options = { cwd: this.name, env: { HOME: this.home }, code };
    const result = await this.box.run([...args, "--json"], options);
    const report = result.stdout === "" ? undefined : JSON.parse(result.stdout);
    return { ...result, report };
  }

  /** Everything that a command could change: names, modes, bytes, folders and the record. */
  exact() {
    return Object.fromEntries(walk(this.root).map(({ path, ...entry }) => [path, entry]));
  }

  /** The files without the record, by folded path, with LF line ends. */
  files() {
    const files = walk(this.root).filter(
      ({ path, bytes }) => bytes !== undefined && path !== RECORD,
    );
    return new Map(
      files.map(({ path, mode, bytes }) => [
        this.fold(path),
        { text: bytes.replaceAll("\r\n", "\n"), isExecutable: (mode & 0o100) !== 0 },
      ]),
    );
  }

  folders() {
    return walk(this.root).flatMap(({ path, bytes }) =>
      bytes === undefined ? this.fold(path) : [],
    );
  }

  removeEmptyFolders() {
    for (const folder of this.folders().reverse()) {
      const path = join(this.root, folder);
      if (readdirSync(path).length === 0) rmdirSync(path);
    }
  }

  git(...args) {
    return this.box.git(this.name, "-c", "maintenance.auto=false", ...args);
  }

  init(format) {
    this.git(
      "init",
      "--quiet",
      "--template=",
      "--initial-branch=main",
      `--object-format=${format}`,
    );
    return this;
  }

  commit() {
    // On a disk that ignores case, git would keep the old spelling of a name.
    if (this.fold("A") === "a") this.git("read-tree", "--empty");
    this.git("add", "--all");
    this.git("commit", "--quiet", "--allow-empty", "--message=Change");
  }

  clone(name, kind) {
    const options = { full: [], shallow: ["--depth=1"], autocrlf: ["--config=core.autocrlf=true"] };
    this.box.git(
      "",
      "clone",
      "--quiet",
      "--template=",
      ...options[kind],
      `file://${this.root}`,
      name,
    );
    return new Checkout(this.box, name);
  }
}
