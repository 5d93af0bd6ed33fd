// Serves the playground's files. They are listed and read once, so that no URL is ever turned into a path.
import { readdirSync, readFileSync } from "node:fs";
import { extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { FastifyInstance } from "fastify";

const FOLDER = fileURLToPath(new URL("page", import.meta.url));

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
};

/** A worker has a policy of its own. This one runs a user's JavaScript, and may connect to nothing, not even the API. */
const WORKER_HEADERS = { "content-security-policy": "default-src 'none'; script-src 'self' 'unsafe-eval'" };

/** Has the page send its SMT-LIB to the API. */
const onServer = (html: Buffer): string =>
  String(html).replace('data-solver="browser"', 'data-solver="server"');

function routesOf(file: string): string[] {
  if (file === "index.html") return ["/"];
  const route = `/${file.replaceAll(sep, "/")}`;
  return file === "notices.txt" ? [route, "/licences.txt"] : [route];
}

export function pageRoutes(app: FastifyInstance): void {
  for (const file of readdirSync(FOLDER, { recursive: true, encoding: "utf8" })) {
    const type = TYPES[extname(file)];
    if (!type) continue;
    const bytes = readFileSync(join(FOLDER, file));
    const content = file === "index.html" ? onServer(bytes) : bytes;
    const headers = file === "worker.js" ? WORKER_HEADERS : {};
    for (const route of routesOf(file))
      app.get(route, { schema: { hide: true }, config: { isPublic: true } }, (_request, reply) =>
        reply.type(`${type}; charset=utf-8`).headers(headers).send(content),
      );
  }
}
