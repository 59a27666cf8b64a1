/** Runs a program with no shell, and returns its stdout. Its stderr is passed through. */
export async function runTool(command: string[], cwd: string): Promise<string> {
  if (!Bun.which(command[0] ?? "")) throw new Error(`${command[0]} is needed, and is not on PATH`);
  // Without the variable, macOS's tar adds a "._" file for each file with extended attributes.
  const env = { ...process.env, COPYFILE_DISABLE: "1" };
  const child = Bun.spawn(command, { cwd, env, stderr: "inherit" });
  const [stdout, code] = await Promise.all([child.stdout.text(), child.exited]);
  if (code !== 0) throw new Error(`${command.join(" ")} failed with exit code ${code}`);
  return stdout;
}
