// Serves a folder of repositories on loopback, through `git http-backend`.
import { onTestFinished } from "bun:test";

async function backend(folder, request, body) {
  const { pathname, search } = new URL(request.url);
  const child = Bun.spawn(["git", "http-backend"], {
    stdin: body,
    stderr: "ignore",
    env: {
      PATH: process.env.PATH,
      GIT_PROJECT_ROOT: folder,
      GIT_HTTP_EXPORT_ALL: "1",
      GIT_PROTOCOL: request.headers.get("git-protocol") ?? "",
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers.get("content-type") ?? "",
      PATH_INFO: pathname,
      QUERY_STRING: search.slice(1),
    },
  });
  const output = Buffer.from(await new Response(child.stdout).arrayBuffer());
  const end = output.indexOf("\r\n\r\n");
  const headers = new Headers(
    output
      .toString("latin1", 0, end)
      .split("\r\n")
      .map((line) => line.split(": ")),
  );
  const status = Number.parseInt(headers.get("status") ?? "200", 10);
  return new Response(output.subarray(end + 4), { status, headers });
}

/** With `credentials` (`user:password`), every request needs them. */
export function serveRepositories(folder, credentials) {
  const requests = [];
  let gate;
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      if (credentials && request.headers.get("authorization") !== `Basic ${btoa(credentials)}`) {
        return new Response("", {
          status: 401,
          headers: { "www-authenticate": 'Basic realm="git"' },
        });
      }
      const body = Buffer.from(await request.arrayBuffer());
      requests.push(body.toString());
      if (body.includes("command=fetch")) await gate?.promise;
      return backend(folder, request, body);
    },
  });
  onTestFinished(() => server.stop(true));
  /** Holds back every download until the returned function is called. */
  const stallFetches = () => {
    gate = Promise.withResolvers();
    return gate.resolve;
  };
  return { port: server.port, requests, stallFetches };
}
