// What the page and its worker say to each other.
import type { Failure, JobOptions, JobProgress } from "@stagesat/jobs";
import type { JsonResult } from "@stagesat/session";
import type { Place } from "../editor.js";
import type { Offer } from "../solvers/solver.js";

export interface Task {
  readonly script: string;
  readonly options: JobOptions;
}

/** The end of one call of `verify`, with its values as text. */
export type Finding = { readonly name: string; readonly place?: Place; readonly seconds: number } & (
  | { readonly verdict: "holds"; readonly assumptions: readonly string[] }
  | {
      readonly verdict: "fails";
      readonly call: string;
      readonly returned?: string;
      /** The text of `ensures`, and any advice on it. */
      readonly broken?: string;
      readonly threw?: string;
    }
  | { readonly verdict: "unknown"; readonly reason: string }
);

export type Order =
  ({ readonly kind: "solve" | "verify" } & Task) | { readonly kind: "offer" } | { readonly kind: "stop" };

/** Each part of an answer is sent once it is known, so that the page has it even if the worker must be ended. */
export type News =
  | { readonly kind: "offer"; readonly offer: Offer }
  | { readonly kind: "progress"; readonly progress: JobProgress }
  | { readonly kind: "result"; readonly result: JsonResult }
  | { readonly kind: "finding"; readonly finding: Finding }
  | { readonly kind: "output"; readonly text: string };

export type Report = News | { readonly kind: "end"; readonly error?: Failure };

export type Send = (news: News) => void;
