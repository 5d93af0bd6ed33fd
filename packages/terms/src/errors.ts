/** The input is at fault: an operator met the wrong operands, or a size is beyond a limit. */
export class SortError extends Error {
  override readonly name = "SortError";
}

/** The solver is at fault: one of its own invariants is broken. */
export class InternalError extends Error {
  override readonly name = "InternalError";
}
