import bash from "./shells/bootstrap.bash" with { type: "text" };
import fish from "./shells/bootstrap.fish" with { type: "text" };
import zsh from "./shells/bootstrap.zsh" with { type: "text" };

/** Each script only calls `complete.ts`, so an installed copy never goes out of date. */
export const completionScripts: ReadonlyMap<string, string> = new Map([
  ["bash", bash],
  ["zsh", zsh],
  ["fish", fish],
]);
