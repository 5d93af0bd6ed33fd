import { existsSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { PAGES, runExamples } from "./examples.js";
import { read, root, run } from "./workspace.js";

const CLI = [process.execPath, join(root, "apps/cli/dist/main.cjs")];
const folder = mkdtempSync(join(tmpdir(), "stagesat-docs-"));
symlinkSync(join(root, "tooling/hygiene/node_modules"), join(folder, "node_modules"), "junction");
afterAll(() => rmSync(folder, { recursive: true }));

test.each(PAGES.filter((page) => /^```(js|console)\n(?!\$ (?!stagesat ))/m.test(read(page))))(
  "the examples of %s run",
  (page) => {
    expect(runExamples(page, folder, CLI)).toBeGreaterThan(0);
  },
);

test.each(readdirSync(join(root, "docs/examples")))("docs/examples/%s is sat", (name) => {
  expect(run(root, ...CLI, `docs/examples/${name}`)).toMatch(/^sat\n/);
});

test("every link and every path in the docs leads to a file", () => {
  const broken = PAGES.flatMap((page) => {
    const links = [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, path]) =>
      join(dirname(page), path),
    );
    const paths = [...read(page).matchAll(/`((?:packages|apps|tooling|docs)\/[\w./-]+)`/g)].map(
      ([, path]) => path,
    );
    return [...links, ...paths]
      .filter((path) => !existsSync(join(root, path)))
      .map((path) => `${page}: ${path}`);
  });
  expect(broken).toEqual([]);
});

test("the CLI's page lists every flag", () => {
  const flags = run(root, ...CLI, "--help").match(/^ {2}--[\w-]+/gm);
  expect(flags.filter((flag) => !read("docs/cli.md").includes(`\`${flag.trim()}`))).toEqual([]);
});
