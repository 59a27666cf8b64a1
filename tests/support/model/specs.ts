// Two specs that change over time. `app` runs once in a project, and `part` once for each name.
// Every line is unique, and a file keeps its `id` when it moves, so the model can follow both.
import { basename, dirname } from "node:path";
import { line } from "../sandbox.ts";
import { below, executable, REMOVED } from "../tree.ts";
import { chooseFile } from "./history.ts";

const NAME = "{{ name }}";

const MEMBERS = {
  app: { $files: { "*.once": "once" } },
  part: { $instance: "name", $files: { "*.list": "merge" } },
};

/** `app` generates `common.list` as an ordinary file, and `part` adds to it. */
export const hasPolicy = (path) => /\.(once|list)\b/.test(path);

const isNamed = ({ path }) => path.includes(NAME);
const topFolder = ({ path }) => (path.includes("/") ? path.split("/")[0] : undefined);

export class Specs {
  files = [];
  #count = 0;

  constructor() {
    const paths = {
      app: ["readme", "src/main", "src/util", "src/deep/leaf", `${NAME}/index`, "local.once"],
      part: [`parts/${NAME}/code`, `parts/${NAME}/test`, "lib/shared", "notes"],
    };
    for (const spec of ["app", "part"]) {
      for (const path of [...paths[spec], "common.list"]) this.#add(spec, path);
    }
  }

  #fresh(prefix) {
    return `${prefix}${++this.#count}`;
  }

  #add(spec, path) {
    const id = this.#fresh(/readme|index|code|shared|new/.test(path) ? "busy" : "file");
    const lines = Array.from({ length: 6 }, () => this.#fresh("spec line "));
    const title = path.includes(NAME) ? `${id} of ${NAME}` : id;
    this.files.push({ id, spec, path, lines: [title, ...lines], isExecutable: false });
  }

  edit({ kind, pick, place }) {
    const file = chooseFile(this.files, pick, ({ id }) => id);
    const { spec, lines } = file;
    const at = 1 + (place % lines.length);
    if (kind === "addLine") lines.splice(at, 0, this.#fresh("spec line "));
    else if (kind === "removeLine") lines.splice(at, 1);
    else if (hasPolicy(file.path)) return;
    else if (kind === "chmod") file.isExecutable = !file.isExecutable;
    else if (kind === "addFile") this.#add(spec, this.#beside(file, this.#fresh("new")));
    else if (kind === "removeFile") this.files = this.files.filter((other) => other !== file);
    else if (kind === "fileToFolder") file.path += `/${this.#fresh("inner")}`;
    else if (kind === "moveFolder" || kind === "folderToFile") this.#editFolder(kind, file);
    else this.#move(kind, file, place);
  }

  #beside({ path }, name) {
    return path.includes("/") ? `${dirname(path)}/${name}` : name;
  }

  #move(kind, file, place) {
    const name = basename(file.path);
    if (name === NAME) return;
    if (kind === "changeCase") {
      file.path = this.#beside(
        file,
        name === name.toLowerCase() ? name.toUpperCase() : name.toLowerCase(),
      );
    } else if (kind === "moveToOtherSpec") {
      if (isNamed(file)) return;
      file.spec = file.spec === "app" ? "part" : "app";
      if (topFolder(file)) file.path = this.#fresh("moved");
    } else if (isNamed(file) || place % 2) file.path = this.#beside(file, this.#fresh("moved"));
    else file.path = `${this.#fresh("folder")}/${name}`;
  }

  #editFolder(kind, file) {
    const folder = topFolder(file);
    if (!folder) return;
    const inside = this.files.filter((other) => topFolder(other) === folder);
    if (kind === "folderToFile") {
      this.files = this.files.filter((other) => !inside.includes(other));
      this.#add(file.spec, folder);
    } else {
      const target = this.#fresh("folder") + (folder === NAME ? `/${NAME}` : "");
      for (const other of inside) other.path = target + other.path.slice(folder.length);
    }
  }

  /** What `spec` generates for `name`, by path. */
  render(spec, name) {
    const files = this.files.filter((file) => file.spec === spec);
    return new Map(
      files.map(({ id, path, lines, isExecutable }) => {
        const text = `${lines.join("\n")}\n`.replaceAll(NAME, name);
        return [path.replaceAll(NAME, name), { id, template: path, text, isExecutable }];
      }),
    );
  }

  /** The folder that holds both specs, for `writeTree`. */
  tree() {
    const trees = Object.entries(MEMBERS).map(([spec, members]) => {
      const files = [...this.render(spec, NAME)].map(([path, { text, isExecutable }]) => [
        text.includes(NAME) ? `${path}.liquid` : path,
        isExecutable ? executable(text) : text,
      ]);
      return below(`${spec}/`, {
        "spec.json": JSON.stringify({ name: line(), ...members }),
        template: REMOVED,
        ...below("template/", Object.fromEntries(files)),
      });
    });
    return Object.assign({}, ...trees);
  }
}
