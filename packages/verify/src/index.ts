export { VerificationError, VerifyInputError } from "./errors.js";
export type { Fails, Holds, Input, NumberInput, Unknown, VerifyOptions, VerifyResult } from "./types.js";
export { assertHolds, verify } from "./verify.js";
