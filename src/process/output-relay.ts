// A program that writes to a pipe whose reader has gone (`| head -1`) is killed by SIGPIPE, half
// way through its work. So its output goes through a `cat` that discards what nobody reads.
import { closeSync, constants, fstatSync, openSync, type Stats } from "node:fs";
import { join } from "node:path";
import { fail } from "../base/errors.ts";
import { scratchFolder } from "./scratch.ts";

/** It ignores Ctrl-C, so that the program's last output still arrives. It ends when its input does. */
const RELAY_SCRIPT = 'trap \'\' HUP INT QUIT TERM; "$1" || exec "$1" >/dev/null';

/** A background process of the program's may keep the pipe open. The relay then outlives us. */
const FLUSH_LIMIT_MS = 2000;

export interface OutputRelay {
  /** The descriptors to give to the program, in the order of the targets. */
  readonly descriptors: readonly number[];
  /** Call when the program has ended. Waits until its output has been passed on. */
  close(): Promise<void>;
}

interface Pipe {
  readonly input: number;
  readonly exited: Promise<number>;
}

function systemProgram(name: string): string {
  const PATH = `/usr/bin:/bin:${process.env.PATH ?? ""}`;
  return Bun.which(name, { PATH }) ?? fail(`${name} is not installed`);
}

/** A named pipe, since Bun's own are sockets, which a script cannot reopen as `/dev/stdout`. */
function startPipe(target: number): Pipe {
  const path = join(scratchFolder("pipe"), "fifo");
  const cat = systemProgram("cat");
  Bun.spawnSync([systemProgram("mkfifo"), path]);
  // Opening one end waits for the other, unless both are open already.
  const both = openSync(path, constants.O_RDWR);
  const [output, input] = [openSync(path, constants.O_RDONLY), openSync(path, constants.O_WRONLY)];
  closeSync(both);
  const relay = Bun.spawn(["/bin/sh", "-c", RELAY_SCRIPT, "sh", cat], {
    stdio: [output, target, "ignore"],
    cwd: "/",
  });
  closeSync(output);
  return { input, exited: relay.exited };
}

const isPipe = (stats: Stats): boolean => stats.isFIFO() || stats.isSocket();

/** Targets that are the same pipe share one relay, which keeps their lines in order. */
export function relayOutput(targets: readonly number[]): OutputRelay {
  const pipes = new Map<number, Pipe>();
  const descriptors = targets.map((target) => {
    try {
      const stats = fstatSync(target);
      if (!isPipe(stats)) return target;
      const key = stats.ino || target;
      const pipe = pipes.get(key) ?? startPipe(target);
      pipes.set(key, pipe);
      return pipe.input;
    } catch {
      // Without a relay the program still works while the reader is there.
      return target;
    }
  });
  return {
    descriptors,
    async close() {
      if (pipes.size === 0) return;
      for (const { input } of pipes.values()) closeSync(input);
      const flushed = Promise.all([...pipes.values()].map(({ exited }) => exited));
      await Promise.race([flushed, Bun.sleep(FLUSH_LIMIT_MS)]);
    },
  };
}
