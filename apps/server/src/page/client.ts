// The page's calls to the API. It reads events with fetch, because an EventSource cannot send a token.

import type { Failure, Job, JobOptions, JobProgress } from "@stagesat/jobs";
import { createParser } from "eventsource-parser";

/** What the page uses of the server's schema for options. */
export interface Offer {
  readonly strategies: readonly string[];
  readonly longestTimeout: number;
}

const refusalOf = (failure: Failure): Error => new Error(failure.message, { cause: failure });

/** What to show for an error, which is a fault of the page's own unless a call threw it. */
export const failureOf = (error: unknown): Failure =>
  ((error as Error).cause as Failure | undefined) ?? {
    code: "internal",
    message: `internal error: ${error}`,
  };

export class Client {
  readonly #token: () => string;

  constructor(token: () => string) {
    this.#token = token;
  }

  async offer(): Promise<Offer> {
    const { paths } = await (await this.#call("openapi.json")).json();
    const { schema } = paths["/v1/jobs"].post.requestBody.content["application/json"];
    const { strategy, timeout } = schema.properties.options.properties;
    return { strategies: strategy.enum, longestTimeout: timeout.maximum };
  }

  async submit(script: string, options: JobOptions): Promise<Job> {
    return (
      await this.#call("v1/jobs", { method: "POST", body: JSON.stringify({ script, options }) })
    ).json();
  }

  /** The request outlives the page, so that closing the tab frees the worker. */
  async cancel(id: string): Promise<void> {
    await this.#call(`v1/jobs/${id}`, { method: "DELETE", keepalive: true });
  }

  /** Resolves with the job once it has ended. */
  async follow(
    id: string,
    onJob: (job: Job) => void,
    onProgress: (progress: JobProgress) => void,
  ): Promise<Job> {
    let job: Job | undefined;
    const parser = createParser({
      onEvent({ event, data }) {
        if (event === "failure") throw refusalOf(JSON.parse(data).error);
        if (event === "progress") onProgress(JSON.parse(data));
        if (event !== "job") return;
        job = JSON.parse(data) as Job;
        onJob(job);
      },
    });
    const { body } = await this.#call(`v1/jobs/${id}/events`);
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read())
      parser.feed(chunk.value);
    if (job?.finishedAt) return job;
    throw refusalOf({ code: "unavailable", message: "the connection was lost before the job ended" });
  }

  async #call(path: string, request: RequestInit = {}): Promise<Response> {
    const headers = new Headers(request.body ? { "content-type": "application/json" } : {});
    if (this.#token()) headers.set("authorization", `Bearer ${this.#token()}`);
    const response = await fetch(path, { ...request, headers }).catch(() => {
      throw refusalOf({ code: "unavailable", message: "the server cannot be reached" });
    });
    if (response.ok) return response;
    const unexplained: Failure = { code: "unavailable", message: `the server answered ${response.status}` };
    throw refusalOf((await response.json().catch(() => ({}))).error ?? unexplained);
  }
}
