// Ends a run of the tests with what was skipped, and why. A test or suite that may be skipped says in its
// title what it needs, as in "the page (needs Chromium)".
import type { Reporter, TestModule, Vitest } from "vitest/node";

const PROGRAMS: Readonly<Record<string, string>> = {
  Redis: "redis-server",
  Chromium: "chromium",
  Why3: "why3",
};

function reasonFor(title: string): string {
  const program = Object.entries(PROGRAMS).find(([name]) => title.includes(name))?.[1];
  if (program) return `${program} is not on the path`;
  const need = /\(needs (.*?)\)/.exec(title)?.[1];
  return need ? `they need ${need}` : "their setup failed, or they do not apply here";
}

export class SkippedReporter implements Reporter {
  #vitest?: Vitest;

  onInit(vitest: Vitest): void {
    this.#vitest = vitest;
  }

  onTestRunEnd(modules: readonly TestModule[]): void {
    // A filter on names skips tests too, as it was asked to.
    if (this.#vitest?.config.testNamePattern) return;
    const filesByReason = new Map<string, Map<string, number>>();
    for (const { children, relativeModuleId: file } of modules) {
      for (const test of children.allTests("skipped")) {
        const reason = reasonFor(test.fullName);
        const counts = filesByReason.get(reason) ?? new Map<string, number>();
        filesByReason.set(reason, counts.set(file, (counts.get(file) ?? 0) + 1));
      }
    }
    for (const [reason, counts] of filesByReason) {
      const lines = [...counts].map(([file, count]) => `  ${count} in ${file}`);
      this.#vitest?.logger.log([`Tests skipped because ${reason}:`, ...lines].join("\n"));
    }
  }
}
