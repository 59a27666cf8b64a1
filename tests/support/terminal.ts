// A real pseudo-terminal around a command.
const PATIENCE_MS = 20_000;

export const ENTER = "\r";
export const CTRL_C = "\x03";
export const CTRL_D = "\x04";
export const DOWN = "\x1b[B";
export const UP = "\x1b[A";

/** Waits for a condition that another process brings about. */
export async function until(condition, describe = () => String(condition)) {
  const deadline = Date.now() + PATIENCE_MS;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${describe()}`);
    await Bun.sleep(5);
  }
}

export class Terminal {
  /** Everything that was written, escape codes included. */
  raw = "";
  process;
  #seen = 0;

  constructor(command, { cwd, env, columns = 80 }) {
    const decoder = new TextDecoder();
    const data = (_, bytes) => {
      this.raw += decoder.decode(bytes, { stream: true });
    };
    this.process = Bun.spawn(command, { cwd, env, terminal: { cols: columns, rows: 30, data } });
  }

  get text() {
    return Bun.stripANSI(this.raw).replaceAll("\r", "");
  }

  /** Waits for `expected` to appear after whatever was last waited for. */
  async sees(expected) {
    const position = () => this.text.indexOf(expected, this.#seen);
    await until(
      () => position() !== -1,
      () => `${JSON.stringify(expected)} in:\n${this.text}`,
    );
    this.#seen = position() + expected.length;
  }

  type(keys) {
    this.process.terminal.write(keys);
  }

  async answer(prompt, keys) {
    await this.sees(prompt);
    this.type(keys);
  }

  async exitCode() {
    const code = await this.process.exited;
    // The last output can arrive just after the exit.
    for (let length = -1; length !== this.raw.length; await Bun.sleep(30)) length = this.raw.length;
    return code;
  }

  close() {
    this.process.kill("SIGKILL");
    this.process.terminal?.close();
  }
}
