// Serves the page from a fixed list of files, read once, so that no URL is ever turned into a path.
import { readFileSync } from "node:fs";
import type { FastifyInstance } from "fastify";

const FILES = {
  "index.html": "text/html",
  "page.js": "text/javascript",
  "page.css": "text/css",
  "icon.svg": "image/svg+xml",
  "licenses.txt": "text/plain",
};

export function pageRoutes(app: FastifyInstance): void {
  for (const [name, type] of Object.entries(FILES)) {
    const content = readFileSync(new URL(`./page/${name}`, import.meta.url));
    app.get(
      name === "index.html" ? "/" : `/${name}`,
      { schema: { hide: true }, config: { isPublic: true } },
      (_request, reply) => reply.type(`${type}; charset=utf-8`).send(content),
    );
  }
}
