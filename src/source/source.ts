export interface GitAddress {
  /** Without credentials: this one is shown and stored. */
  readonly url: string;
  /** As the user gave it, for git alone. */
  readonly fetchUrl: string;
  readonly subdir: string;
  /** Empty for the default branch. */
  readonly ref: string;
}

/** Where a spec came from, in enough detail to find it again. */
export type Origin =
  | { readonly kind: "builtin" | "root"; readonly name: string }
  | { readonly kind: "path"; readonly path: string }
  | {
      readonly kind: "git";
      readonly url: string;
      readonly subdir: string;
      readonly ref: string;
      readonly commit: string;
    };

/** A spec on this disk, wherever it came from. */
export interface SpecSource {
  /** What the user calls it. */
  readonly name: string;
  /** Its folder as messages show it. */
  readonly label: string;
  /** Absolute. */
  readonly directory: string;
  readonly origin: Origin;
  /** The git checkout that holds it, and that its symlinks may not leave. */
  readonly checkout?: string;
}

/** A set of specs that go by name. */
export interface Root {
  readonly label: string;
  names(): string[];
  find(name: string): SpecSource | undefined;
}

/** "unattended" is online, but git may not ask for a password even on a terminal. */
export type Network = "online" | "unattended" | "offline";

export function labelIn(source: SpecSource, path: string): string {
  return `${source.label}/${path}`;
}

/** `path` is absolute, and inside the spec. */
export function labelOfFile(source: SpecSource, path: string): string {
  return labelIn(source, path.slice(source.directory.length + 1));
}
