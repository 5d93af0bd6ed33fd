// The sections of a Why3 configuration that list StageSAT as a prover. There are two names, and not one with
// shortcuts, since Why3 1.5 refuses a shortcut in an `--extra-config` file.
import { VERSION } from "@stagesat/session";

const section = (name: string, driver: string): string => `
[prover]
name = "${name}"
version = "${VERSION}"
driver = "${driver}"
command = "stagesat --quiet --timeout=%t %f"`;

/** Every Why3 from 1.5 on has these drivers of Z3's, which keep floats and bit-vectors in their theories. */
export const why3Config = (): string =>
  `${section("StageSAT", "z3_471")}\n${section("StageSAT-CE", "z3_471_counterexample")}`;
