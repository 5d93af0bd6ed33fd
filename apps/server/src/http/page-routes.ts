// Serves the page from a fixed list of files, read once, so that no URL is ever turned into a path.
import { readFileSync } from "node:fs";
import type { FastifyInstance } from "fastify";

const FILES = [
  ["/", "page/index.html", "text/html"],
  ["/page.js", "page/page.js", "text/javascript"],
  ["/page.css", "page/page.css", "text/css"],
  ["/icon.svg", "page/icon.svg", "image/svg+xml"],
  ["/licences.txt", "third-party-notices.txt", "text/plain"],
];

export function pageRoutes(app: FastifyInstance): void {
  for (const [route, file, type] of FILES) {
    const content = readFileSync(new URL(file, import.meta.url));
    app.get(route, { schema: { hide: true }, config: { isPublic: true } }, (_request, reply) =>
      reply.type(`${type}; charset=utf-8`).send(content),
    );
  }
}
