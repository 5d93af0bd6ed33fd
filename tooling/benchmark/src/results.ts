// Measurements on disk: one tab-separated file for each solver, so that a slow one need run only once.
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Answer, Measurement } from "./measure.js";

/** By solver, then by file. */
export type Results = ReadonlyMap<string, ReadonlyMap<string, Measurement>>;

/** Empties a solver's results, and returns a function that adds one. */
export function recorder(folder: string, solver: string): (file: string, measured: Measurement) => void {
  const path = join(folder, `${solver}.tsv`);
  writeFileSync(path, "file\tanswer\tseconds\n");
  return (file, { answer, seconds }) => appendFileSync(path, `${file}\t${answer}\t${seconds.toFixed(4)}\n`);
}

export function readResults(folder: string): Results {
  const tables = readdirSync(folder).filter((name) => name.endsWith(".tsv"));
  return new Map(
    tables.map((name) => {
      const lines = readFileSync(join(folder, name), "utf8").trim().split("\n").slice(1);
      const rows = lines.map((line): [string, Measurement] => {
        const [file, answer, seconds] = line.split("\t");
        return [file, { answer: answer as Answer, seconds: Number(seconds) }];
      });
      return [basename(name, ".tsv"), new Map(rows)];
    }),
  );
}
