// Cookiecutter templates for tests.
import { sandbox } from "./sandbox.ts";
import { below } from "./tree.ts";

/** `variables` follow `name`, which names the project. `others` are beside cookiecutter.json. */
export function template(variables, files, others = {}) {
  return {
    "cookiecutter.json": JSON.stringify({ name: "demo", ...variables }, null, 2),
    ...below("{{cookiecutter.name}}/", files),
    ...others,
  };
}

/** A sandbox with a template at `../t`. */
export function withTemplate(variables, files, others) {
  return sandbox().write(template(variables, files, others), "../t");
}

export const RUN = ["../t", "--no-input"];
export const UPDATE = ["update", "-o", "demo", "--no-input"];
