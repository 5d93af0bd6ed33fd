// Z3, compiled to WebAssembly, as an oracle that shares nothing with the solver.
import { init } from "z3-solver";

let loading: ReturnType<typeof init> | undefined;

/** Runs a script in a fresh context, and returns what it prints. */
export async function askZ3(script: string): Promise<string> {
  loading ??= init();
  const { Z3 } = await loading;
  const context = Z3.mk_context(Z3.mk_config());
  try {
    return (await Z3.eval_smtlib2_string(context, script)).trim();
  } finally {
    Z3.del_context(context);
  }
}
