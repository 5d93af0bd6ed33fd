// SMT-LIB with no server. The server's tests cover how answers are shown.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CHROMIUM, visit } from "./site.js";

const EASY = "(declare-const x Float32) (assert (fp.eq (fp.add RNE x x) ((_ to_fp 8 24) RNE 3))) (check-sat)";

test("the site has the licences of what it bundles", () => {
  const text = readFileSync(new URL("../dist/notices.txt", import.meta.url), "utf8");
  for (const name of ["CaDiCaL", "@codemirror/view", "uplot"]) expect(text).toContain(name);
});

describe.skipIf(!CHROMIUM)("the static site (needs Chromium)", () => {
  const user = visit();
  const { press, texts, verdict, choose, run } = user;

  test("each example has the verdict in its name", async () => {
    const named = (await texts("#example option")).filter((name) => /(sat|proof)\)$/.test(name));
    expect(named).toHaveLength(5);
    for (const name of named) {
      await user.page.selectOption("#example", name);
      await press("Solve");
      expect(name.replace("(proof)", "(unsat)")).toContain(`(${await verdict()})`);
    }
    expect(await user.page.locator("#api").isVisible()).toBe(false);
  });

  test("fetches the SAT solver only when it is needed", async () => {
    const hasSatSolver = () => user.site.requests.some((file) => file.includes("cadical"));
    await run(EASY);
    expect([await verdict(), await texts("tbody th + td"), hasSatSolver()]).toEqual(["sat", ["1.5"], false]);
    await user.page.selectOption("#strategy", "bits");
    await run("(declare-const a (_ BitVec 8)) (assert (= (bvmul a a) #x02)) (check-sat)");
    expect([await verdict(), hasSatSolver()]).toEqual(["unsat", true]);
  });

  test("marks an error in place, and keeps the results before it", async () => {
    await run(`${EASY}\n(assert (not oops))`);
    expect(await user.page.locator(".cm-lintRange-error").textContent()).toBe("oops");
    expect(await texts(".verdict")).toEqual(["sat", "error"]);
  });

  test("draws a search, cancels it, and solves again", async () => {
    await choose(/hard/);
    await press("Solve");
    await user.page.locator("#chart.drawn canvas").waitFor();
    await press("Cancel");
    expect(await verdict()).toBe("cancelled");
    await run(EASY);
    expect(await verdict()).toBe("sat");
  });

  test("keeps the best model of a maximize that is cancelled", async () => {
    await choose(/maximize/);
    await press("Solve");
    await user.page.getByText(/^objective 1 · value \S+ · bound 0\.0/).waitFor();
    await press("Cancel");
    expect(await verdict()).toBe("sat");
    const [, value, bound] = await texts(".objectives tbody tr > *");
    expect(Number(value)).toBeLessThanOrEqual(Number(bound));
  });

  test("says when the solver cannot be fetched, and tries again", async () => {
    await user.page.context().route("**/worker.js", (route) => route.abort());
    await user.page.reload();
    await user.page.getByText("the solver could not be loaded").waitFor();
    await user.page.context().unrouteAll();
    await run(EASY);
    expect(await verdict()).toBe("sat");
  });
});
