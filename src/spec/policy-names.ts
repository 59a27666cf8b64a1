import type { PolicyName } from "./spec.ts";

/** The policies of `$files`, with descriptions for editor hovers. */
export const POLICIES: Readonly<Record<PolicyName, string>> = {
  once: "Created if it is absent. Never updated or removed.",
  ignore: "Never written, recorded or scanned.",
  normal: "Overrides a default or an earlier pattern.",
  private: "Mode 0600, and treated like a file that holds a secret.",
  random: "Has lines that differ on every run. An update keeps the project's version of them.",
  merge: "Missing JSON keys or lines are added to the project's file.",
  edit: "The project's file is copied into $OUT for the runner to change.",
};
