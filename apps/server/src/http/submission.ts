// From a request to a job. A script comes as plain text or in JSON, and options in the JSON or the query;
// all are brought into the JSON's shape first, so that one schema checks everything.

import {
  createJob,
  JOB_OPTIONS,
  type JobOptions,
  optionsSchema,
  Refusal,
  type StoredJob,
} from "@stagesat/jobs";
import { decodeScript } from "@stagesat/session";
import type { FastifyInstance, FastifyRequest, FastifySchema, FastifySchemaValidationError } from "fastify";
import Type, { type TObject } from "typebox";
import { MEGABYTE, type Settings } from "../flags.js";

export interface Submission {
  readonly script: string;
  readonly options?: JobOptions;
}

/** The second is what curl says when it is not told a type. */
const SCRIPT_TYPES = ["text/plain", "application/x-www-form-urlencoded", "application/octet-stream"];
const LIMIT_OF_OPTION = { timeout: "max-time", threads: "max-threads", seeds: "max-seeds" } as const;
const LONGEST_QUOTE = 60;

export function acceptScripts(app: FastifyInstance): void {
  app.removeContentTypeParser("text/plain");
  app.addContentTypeParser(SCRIPT_TYPES, { parseAs: "buffer" }, (_request, bytes, done) =>
    done(null, { script: decodeScript(bytes as Buffer) }),
  );
}

/** Text that does not fit its option is kept, so that the error can quote it. */
function queryValue(name: string, texts: readonly string[]): unknown {
  const type = Object.hasOwn(JOB_OPTIONS, name) ? JOB_OPTIONS[name].type : undefined;
  const text = texts[texts.length - 1];
  if (type === "stages") throw new Refusal("bad-request", `${name} can be given only in a JSON body`);
  if (type === "choices") return texts.flatMap((list) => list.split(","));
  if (type === "boolean") return text === "true" || text === "" ? true : text === "false" ? false : text;
  const isNumber = (type === "number" || type === "integer") && text.trim() !== "";
  return isNumber && Number.isFinite(Number(text)) ? Number(text) : text;
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

async function mergeQuery(request: FastifyRequest): Promise<void> {
  const { body } = request;
  if (!isRecord(body))
    throw new Refusal("bad-request", 'the body must be a script, or JSON like {"script": "(check-sat)"}');
  const { options = {} } = body;
  const fromQuery = Object.entries(request.query as Record<string, string | string[]>).map(
    ([name, texts]) => [name, queryValue(name, [texts].flat())],
  );
  if (isRecord(options)) body.options = { ...Object.fromEntries(fromQuery), ...options };
}

function quote(value: unknown): string {
  // A nested value could be too deep to print.
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  const text = JSON.stringify(value);
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

/** Needs Ajv's `verbose`, which adds the value and its schema to an error. */
function explain([error]: FastifySchemaValidationError[]): Refusal {
  const { instancePath, keyword, params, message } = error;
  const { data, parentSchema } = error as unknown as { data: unknown; parentSchema: TObject };
  const place = instancePath.slice(1).replaceAll("/", ".") || "the body";
  const refusal = (cause: string): Refusal => new Refusal("bad-request", `${place} ${cause}`);
  const limit = LIMIT_OF_OPTION[place.replace("options.", "") as keyof typeof LIMIT_OF_OPTION];
  switch (keyword) {
    case "additionalProperties": {
      const known = Object.keys(parentSchema.properties).join(", ");
      return refusal(`cannot have ${quote(params.additionalProperty)}, only ${known}`);
    }
    case "required":
      return refusal(`needs ${quote(params.missingProperty)}`);
    case "enum":
      return refusal(`must be one of ${(params.allowedValues as string[]).join(", ")}, not ${quote(data)}`);
    case "maximum":
      return refusal(`must be at most ${params.limit}${limit ? ` (--${limit})` : ""}, not ${quote(data)}`);
    case "minimum":
      return refusal(`must be at least ${params.limit}, not ${quote(data)}`);
    case "type":
      return refusal(`must be of type ${params.type}, not ${quote(data)}`);
    default:
      return refusal(message ?? "is not valid");
  }
}

/** The options of a route that takes a submission. */
export function submissionRoute(settings: Settings, schema: FastifySchema): object {
  const maxima = Object.entries(LIMIT_OF_OPTION).map(([name, flag]) => [name, settings[flag]]);
  const options = optionsSchema(Object.fromEntries(maxima));
  const script = Type.String({ description: "an SMT-LIB script" });
  const body = Type.Object(
    { script, options: Type.Optional(Type.Unsafe(options)) },
    { additionalProperties: false },
  );
  const inQuery = Object.entries(options.properties).filter(([name]) => JOB_OPTIONS[name].type !== "stages");
  const asSent = {
    ...schema,
    querystring: { type: "object", properties: Object.fromEntries(inQuery) },
    body: { content: { "text/plain": { schema: script }, "application/json": { schema: body } } },
  };
  return {
    schema: { ...schema, body },
    preValidation: mergeQuery,
    schemaErrorFormatter: explain,
    config: { swaggerTransform: ({ url }: { url: string }) => ({ url, schema: asSent }) },
  };
}

export const jobFor = ({ options = {} }: Submission, settings: Settings): StoredJob =>
  createJob(options, {
    seconds: settings["max-time"],
    answerBytes: Math.floor(MEGABYTE * settings["max-answer"]),
  });
