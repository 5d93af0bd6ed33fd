/** An option has a value that it cannot take. */
export class OptionError extends Error {
  override readonly name = "OptionError";
}

/** An optimizer could not be loaded, threw, or broke its contract. */
export class OptimizerError extends Error {
  override readonly name = "OptimizerError";
}
