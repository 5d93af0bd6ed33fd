import { expect, test } from "vitest";
import { CommandReader, readAssertions } from "../src/index.js";

function read(text) {
  const reader = new CommandReader();
  readAssertions(
    "(declare-const x Float32) (declare-const b (_ BitVec 8)) (declare-const r Real) (declare-const a (Array Int Int))",
    reader,
  );
  return reader.read({ text, line: 1, column: 1 });
}

test.each([
  ["(maximize (fp.abs\n x))", { direction: "maximize", text: "(fp.abs x)", isSigned: false }],
  ["(minimize 3)", { direction: "minimize", term: { sort: { name: "Int" } } }],
  ["(minimize b :signed)", { isSigned: true, name: undefined }],
  ["(minimize b :signed true :id cost)", { isSigned: true, name: "cost" }],
  ["(maximize b :id |a b| :signed false)", { isSigned: false, name: "a b" }],
  ["(maximize r :signed)", { isSigned: false }],
])("reads %s", (text, objective) => {
  expect(read(text)).toMatchObject({ kind: "objective", objective });
});

test.each([
  ["(maximize)", "column 1: expected (maximize term [:signed] [:id name])"],
  [
    "(maximize (fp.isNaN x))",
    "column 11: maximize needs a float, a bit-vector, an Int or a Real, but this term is Bool",
  ],
  ["(minimize RNE)", "RoundingMode, which has no order"],
  ["(minimize a)", "(Array Int Int), which has no order"],
  ["(minimize x r)", "column 13: expected :signed or :id, but found r"],
  ["(minimize r :lower 0)", "column 13: expected :signed or :id, but found :lower: assert the limit instead"],
  ["(minimize r :id)", "column 13: expected a name after :id"],
  ["(minimize r :id x)", "column 17: x is already declared"],
  ["(minimize r :id p :id q)", "column 19: :id is given twice"],
  ["(get-objectives r)", "expected (get-objectives)"],
])("refuses %s", (text, message) => {
  expect(() => read(text)).toThrow(message);
});
