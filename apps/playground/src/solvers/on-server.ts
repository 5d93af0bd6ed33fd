// The page's calls to the API. It reads events with fetch, because an EventSource cannot send a token.

import type { Failure, Job, JobOptions } from "@stagesat/jobs";
import { createParser } from "eventsource-parser";
import { type Offer, refusalOf, type Solver, type Watcher } from "./solver.js";

export class ServerSolver implements Solver {
  readonly #token: () => string;
  #runningId?: string;

  constructor(token: () => string) {
    this.#token = token;
  }

  async offer(): Promise<Offer> {
    const { paths } = await (await this.#call("openapi.json")).json();
    const { schema } = paths["/v1/jobs"].post.requestBody.content["application/json"];
    const { strategy, timeout } = schema.properties.options.properties;
    return { strategies: strategy.enum, longestTimeout: timeout.maximum };
  }

  async solve(script: string, options: JobOptions, watcher: Watcher): Promise<Job> {
    const response = await this.#call("v1/jobs", {
      method: "POST",
      body: JSON.stringify({ script, options }),
    });
    const { id, state }: Job = await response.json();
    this.#runningId = id;
    watcher.onState(state);
    return this.#follow(id, watcher).finally(() => {
      this.#runningId = undefined;
    });
  }

  /** The request outlives the page, so that closing the tab frees the worker. */
  async cancel(): Promise<void> {
    if (this.#runningId)
      await this.#call(`v1/jobs/${this.#runningId}`, { method: "DELETE", keepalive: true });
  }

  /** Resolves with the job once it has ended. */
  async #follow(id: string, { onState, onProgress }: Watcher): Promise<Job> {
    let job: Job | undefined;
    const parser = createParser({
      onEvent({ event, data }) {
        if (event === "failure") throw refusalOf(JSON.parse(data).error);
        if (event === "progress") onProgress(JSON.parse(data));
        if (event !== "job") return;
        job = JSON.parse(data) as Job;
        onState(job.state);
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
