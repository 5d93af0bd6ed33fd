// The procedure: a quick round of real calls, and then the solver, with a search of real calls beside it.
import { Interruption } from "@stagesat/pipeline";
import type { Claim } from "./claim.js";
import { deepen } from "./deepen.js";
import { TooLong } from "./errors.js";
import { engineAssumptions } from "./inexact/facts.js";
import { sizeOf } from "./inputs.js";
import { Inquiry, type Limits } from "./inquiry.js";
import { quickRound } from "./quick-round.js";
import { descend, exhaust } from "./search/hunts.js";
import { Trials } from "./search/trials.js";
import type { VerifyResult } from "./types.js";

/** Up to the first size, calling the function on every input is quicker than the solver. Up to the second, it may be. */
const TINY_SPACE = 4096;
const SMALL_SPACE = 1 << 26;
/** In milliseconds. The solver lets others run every 25, and the search takes a long turn where it has the better chance. */
const SHORT_TURN = 4;
const LONG_TURN = 20;
const TINY_SPACE_TURN = 200;

async function race(inquiry: Inquiry, trials: Trials): Promise<VerifyResult | undefined> {
  const { clock, claim, limits } = inquiry;
  const { machine, unspecified } = trials.translation;
  const size = sizeOf(claim.space);
  const isExact = machine.inexact.all.length === 0;
  const descent = descend(trials, inquiry.sampler, inquiry.starts);
  const hunt = size <= SMALL_SPACE ? exhaust(trials, descent) : descent;

  function advance(milliseconds: number): VerifyResult | undefined {
    const until = performance.now() + milliseconds;
    do {
      const { done, value } = hunt.next();
      if (done && value !== "none") return inquiry.fails(trials, value);
      if (done) return inquiry.holds(engineAssumptions(machine), !inquiry.hasAdmitted);
    } while (performance.now() < until);
    return undefined;
  }

  const early = size <= TINY_SPACE && isExact && inquiry.far.length === 0 && advance(TINY_SPACE_TURN);
  if (early) return early;

  const stop = new AbortController();
  const end = (): void => stop.abort();
  let turn = size <= SMALL_SPACE || !isExact || unspecified.ways.length > 0 ? LONG_TURN : SHORT_TURN;

  async function search(): Promise<VerifyResult | undefined> {
    // The first turns are short, so that an easy proof is over before the search has taken much from it.
    for (let turns = 0; ; turns++) {
      await clock.breathe(true);
      if (stop.signal.aborted || clock.expired) return undefined;
      const result = advance(Math.min(turn, turns / 2));
      if (result) return result;
    }
  }

  const searching = search().finally(end);
  async function prove(): Promise<VerifyResult | undefined> {
    const result = await deepen(inquiry, inquiry.far.length > 0 ? inquiry.first() : trials, stop.signal);
    turn = LONG_TURN;
    return result ?? searching;
  }

  limits.signal?.addEventListener("abort", end);
  const ends = await Promise.allSettled([searching, prove().finally(end)]);
  limits.signal?.removeEventListener("abort", end);
  for (const one of ends) if (one.status === "fulfilled" && one.value) return one.value;
  for (const one of ends) if (one.status === "rejected") throw one.reason;
  return undefined;
}

export async function check(claim: Claim, limits: Limits): Promise<VerifyResult> {
  const inquiry = new Inquiry(claim, limits);
  try {
    inquiry.checkpoint();
    const found = quickRound(inquiry);
    return found instanceof Trials ? ((await race(inquiry, found)) ?? inquiry.unknown()) : found;
  } catch (error) {
    if (error instanceof TooLong) return { verdict: "unknown", reason: error.message };
    if (error instanceof Interruption) return inquiry.unknown();
    throw error;
  }
}
