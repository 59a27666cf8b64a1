import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { asOrdinaryUser, isRoot, lacks } from "../support/machine.ts";
import { AWKWARD, generate } from "./project.ts";

// Debian keeps the server's programs off the PATH.
const withPostgres = test.skipIf(lacks("initdb") && !existsSync("/usr/lib/postgresql"));
const query = (sql) => `-XAtq -c "${sql}"`;

/** Hands the project to an ordinary user, and stops its server whatever happens. */
async function withDatabase(answers, folder, work) {
  const project = await generate("postgres", answers, folder);
  project.options.through = asOrdinaryUser(project.box).through;
  try {
    await work(project);
  } finally {
    await project.sh("bin/db stop");
  }
}

function listener() {
  return Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data() {} } });
}

function freePort() {
  const server = listener();
  const { port } = server;
  server.stop();
  return port;
}

withPostgres.each([
  ["my_app_2", "My App-2"],
  ["user", "user"],
  ["it_s_a_b_c", 'it\'s "$a" `b` \\c'],
  ["a_b", "a,b"],
  ["deep", `${"long ".repeat(25)}/deep`],
])("the database %s keeps its rows over a restart, and opens no port", (name, folder) =>
  withDatabase({}, folder, async (project) => {
    await project.sh("bin/db start", { code: 1, stderr: ["bin/db create"] });
    await project.sh("bin/db create", { stderr: "" });
    await project.sh("bin/db connect", { code: 1, stderr: ["bin/db start"] });
    await project.sh("bin/db start; bin/db start", { stderr: "" });
    await project.sh(`bin/db connect ${query("INSERT INTO notes (body) VALUES ('été')")}`);
    await project.sh("bin/db create", { code: 1, stderr: ["the database exists"] });

    const socket = project.read(".postgres/data/postmaster.pid").split("\n")[4];
    await project.sh("bin/db stop; bin/db status", { code: 1, stderr: ["not running"] });
    expect(existsSync(socket)).toBe(socket.endsWith("/.postgres"));

    await project.sh("cd bin; ./db start");
    const sql = "SELECT current_database(), current_setting('listen_addresses'), body FROM notes";
    await project.sh(`bin/db run psql ${query(sql)}`, { stdout: `${name}||été\n` });
    await project.expectOutputIgnored();
  }),
);

withPostgres.each([
  ["a typed password", AWKWARD],
  ["a random password", ""],
])("the port lets in %s and no other", (_, password) => {
  const port = freePort();
  return withDatabase({ tcp: "yes", port, password }, "tcp", async (project) => {
    await project.sh("bin/db create; bin/db start", { stdout: [`127.0.0.1:${port}`] });
    const saved = project.read(".postgres/password").slice(0, -1);
    expect(saved).toEqual(password || expect.stringMatching(/^[0-9a-f]{32}$/));

    const asked = query("SELECT inet_server_port()");
    const client = `psql -w -h 127.0.0.1 -p ${port} -U postgres tcp ${asked}`;
    const using = (PGPASSWORD) => ({ ...project.options.env, PGPASSWORD });
    await project.sh(client, { env: using(saved), stdout: `${port}\n` });
    await project.sh(client, { env: using("wrong"), code: 2, stderr: ["authentication failed"] });
    await project.sh(`bin/db run psql -w ${asked}`, { stdout: `${port}\n` });
    await project.expectOutputIgnored();
  });
});

withPostgres("a port that is taken is reported from the server's log", async () => {
  using server = listener();
  await withDatabase({ tcp: "yes", port: server.port }, "taken", async (project) => {
    await project.sh("bin/db create; bin/db start", { code: 1, stderr: ["already in use"] });
  });
});

withPostgres("the chosen extensions are installed", () =>
  withDatabase({ extensions: "citext,hstore,pg_trgm,pgcrypto" }, "all", async (project) => {
    await project.sh("bin/db create; bin/db start");
    await project.sh(`bin/db connect ${query("SELECT extname FROM pg_extension ORDER BY 1")}`, {
      stdout: "citext\nhstore\npg_trgm\npgcrypto\nplpgsql\n",
    });
  }),
);

withPostgres("a schema with a mistake leaves no database, so create can be run again", () =>
  withDatabase({}, "mistake", async (project) => {
    project.write({ "schema.sql": "CREATE TABEL t ();\n" });
    await project.sh("bin/db create", { code: 3, stderr: ["syntax error"] });
    project.write({ "schema.sql": "CREATE TABLE t ();\n" });
    await project.sh("bin/db create", { stdout: ["Created mistake"] });
  }),
);

test.skipIf(!isRoot)("root is turned away before anything is made", async () => {
  const project = await generate("postgres");
  await project.sh("bin/db create", { code: 1, stderr: ["ordinary user"] });
  expect(existsSync(project.box.path(`${project.folder}/.postgres`))).toBe(false);
});
