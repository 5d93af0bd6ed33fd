// Z3, compiled to WebAssembly, as an oracle that shares nothing with the solver.
import { init } from "z3-solver";

let loading: ReturnType<typeof init> | undefined;

/** Runs a script in a fresh context, and returns what it prints. */
export async function askZ3(script: string): Promise<string> {
  loading ??= init();
  const { Z3, em } = await loading;
  const context = Z3.mk_context(Z3.mk_config());
  try {
    // The asynchronous wrapper leaves the script on a stack that is reused while its thread reads it.
    return em.ccall("Z3_eval_smtlib2_string", "string", ["number", "string"], [context, script]).trim();
  } finally {
    Z3.del_context(context);
  }
}
