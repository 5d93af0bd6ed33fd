import { OptimizerError, OptionError, VERSION } from "@stagesat/session";
import { type Invocation, readFlags } from "./flags.js";
import { guardAgainstInterrupts } from "./guard.js";
import { helpText } from "./help.js";
import { printLine } from "./output.js";
import { reportersFor, smtlibReporter } from "./reporters.js";
import { type Run, runFile } from "./run-file.js";
import { note } from "./terminal.js";

const EXIT = { answered: 0, badInput: 1, fault: 2, interrupted: 130 };
/** After Ctrl-C, how long a running `check-sat` has to answer for itself. */
const GRACE_MILLISECONDS = 100;

async function solveFiles(invocation: Invocation): Promise<number> {
  const reporterFor = reportersFor(invocation);
  const interrupt = new AbortController();
  let status = EXIT.answered;
  for (const file of invocation.files) {
    const reporter = reporterFor(file);
    const run: Run = { isClean: true, answers: 0 };
    const onInterrupt = (): void => {
      const { answers } = run;
      interrupt.abort();
      setTimeout(() => {
        if (run.answers === answers) reporter.interrupted();
        process.exit(EXIT.interrupted);
      }, GRACE_MILLISECONDS);
    };
    process.once("SIGINT", onInterrupt);
    const guard = guardAgainstInterrupts(() => {
      reporter.interrupted();
      process.exit(EXIT.interrupted);
    });
    try {
      await runFile(
        file,
        { ...invocation, options: { ...invocation.options, guard } },
        reporter,
        interrupt.signal,
        run,
      );
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      reporter.failure(error instanceof OptimizerError ? message : `internal error: ${message}`);
      return error instanceof OptimizerError ? EXIT.badInput : EXIT.fault;
    }
    if (interrupt.signal.aborted) return EXIT.interrupted;
    process.off("SIGINT", onInterrupt);
    if (!run.isClean) status = EXIT.badInput;
  }
  return status;
}

async function main(): Promise<number> {
  try {
    const invocation = readFlags(process.argv.slice(2));
    if (invocation.help || invocation.version) {
      printLine(invocation.help ? helpText() : `StageSAT ${VERSION}`);
      return EXIT.answered;
    }
    const named = invocation.options.optimizers;
    const optimizers = named && (await import("./optimizer-modules.js")).locateOptimizers(named);
    const command = invocation.fallback;
    const fallback =
      command === undefined ? undefined : (await import("./fallback-command.js")).fallbackCommand(command);
    return await solveFiles({ ...invocation, options: { ...invocation.options, optimizers, fallback } });
  } catch (error) {
    if (!(error instanceof OptionError)) throw error;
    smtlibReporter.failure(error.message);
    note("Run stagesat --help for the options.");
    return EXIT.badInput;
  }
}

// Exits at once, without waiting for stdin to close or for worker threads to unwind.
void main().then(process.exit);
