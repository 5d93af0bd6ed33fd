// What the page and its worker say to each other.
import type { Failure, JobOptions, JobProgress } from "@stagesat/jobs";
import type { JsonResult } from "@stagesat/session";
import type { Offer } from "../solvers/solver.js";

export interface Task {
  readonly script: string;
  readonly options: JobOptions;
}

export type Order =
  ({ readonly kind: "solve" } & Task) | { readonly kind: "offer" } | { readonly kind: "stop" };

/** Each part of an answer is sent once it is known, so that the page has it even if the worker must be ended. */
export type News =
  | { readonly kind: "offer"; readonly offer: Offer }
  | { readonly kind: "progress"; readonly progress: JobProgress }
  | { readonly kind: "result"; readonly result: JsonResult }
  | { readonly kind: "output"; readonly text: string };

export type Report = News | { readonly kind: "end"; readonly error?: Failure };

export type Send = (news: News) => void;
