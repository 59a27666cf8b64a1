// A real pseudo-terminal around a command.
import { expect } from "bun:test";

const PATIENCE_MS = Number(process.env.BOOTSTRAP_TEST_PATIENCE_MS ?? 20_000);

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
  #isOutputOver = false;
  #needsExitCheck = true;

  constructor(command, { cwd, env, columns = 80 }) {
    const decoder = new TextDecoder();
    const data = (_, bytes) => {
      this.raw += decoder.decode(bytes, { stream: true });
    };
    // Called after the last byte, once no process has the terminal open.
    const exit = () => {
      this.#isOutputOver = true;
    };
    const terminal = { cols: columns, rows: 30, data, exit };
    this.process = Bun.spawn(command, { cwd, env, terminal });
  }

  get text() {
    return Bun.stripANSI(this.raw).replaceAll("\r", "");
  }

  /** Waits for `expected` to appear after whatever was last waited for. */
  async sees(expected) {
    const position = () => this.text.indexOf(expected, this.#seen);
    const describe = () => `${JSON.stringify(expected)} in:\n${this.text}`;
    try {
      await until(() => position() !== -1 || this.#isOutputOver, describe);
      if (position() === -1) throw new Error(`the output ended without ${describe()}`);
    } catch (error) {
      // The test has failed already, and the command may never exit.
      this.#needsExitCheck = false;
      throw error;
    }
    this.#seen = position() + expected.length;
  }

  type(keys) {
    this.process.terminal.write(keys);
  }

  async answer(prompt, keys) {
    await this.sees(prompt);
    this.type(keys);
  }

  /** Waits for the exit and the end of the output, and checks the exit code. */
  async exits(code = 0) {
    expect(await this.exitCode(), this.text).toBe(code);
    expect(this.text).not.toContain("internal error");
  }

  /** Like `exits`, but the caller must assert the code. */
  async exitCode() {
    this.#needsExitCheck = false;
    const hasExited = () => this.process.exitCode !== null || this.process.signalCode !== null;
    await until(
      () => this.#isOutputOver && hasExited(),
      () => `the command to end after:\n${this.text}`,
    );
    return this.process.exited;
  }

  /** A command whose exit the test did not wait for must succeed. */
  async checkExit() {
    if (this.#needsExitCheck) await this.exits(0);
  }

  close() {
    this.process.kill("SIGKILL");
    this.process.terminal?.close();
  }
}
