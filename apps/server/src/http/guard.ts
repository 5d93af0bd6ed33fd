// Who may call. With no token, the callers are this machine's programs, which leaves one danger: a browser
// that runs another site's page. Its Origin gives that page away, and so does its Host if the site has
// pointed its own name at this address.
import { createHash, timingSafeEqual } from "node:crypto";
import { Refusal } from "@stagesat/jobs";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { isLoopback } from "../flags.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** The route needs no token. */
    isPublic?: boolean;
  }
}

const SAFETY_HEADERS = {
  "content-security-policy": [
    "default-src 'self'",
    // CodeMirror writes its styles and the icons of its marks into the page.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join("; "),
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

/** Digests have one length, which a comparison in constant time needs. */
const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

function refusalOf(request: FastifyRequest, secret: Buffer | undefined): Refusal | undefined {
  const { host = "", origin, authorization = "" } = request.headers;
  if (!secret && !isLoopback(host.replace(/:\d+$/, "")))
    return new Refusal("forbidden", "with no token, the Host header must be localhost or a loopback address");
  if (origin !== undefined && origin.replace(/^https?:\/\//, "") !== host.toLowerCase())
    return new Refusal("forbidden", "pages of another origin may not use this server");
  if (!secret || request.routeOptions.config.isPublic) return undefined;
  const [, offered = ""] = /^bearer +(\S+)$/i.exec(authorization) ?? [];
  if (timingSafeEqual(digest(offered), secret)) return undefined;
  const cause = offered ? "the token is wrong" : 'this server needs the header "Authorization: Bearer TOKEN"';
  return new Refusal("unauthorized", cause);
}

export function guard(app: FastifyInstance, token: string | undefined): void {
  const secret = token ? digest(token) : undefined;
  app.addHook("onRequest", (request, reply, done) => {
    reply.headers(SAFETY_HEADERS);
    done(refusalOf(request, secret));
  });
}
