// The sorts of the other theories: numbers, arrays, datatypes and declared sorts.
import { ROUNDING_MODES } from "@stagesat/softfloat";
import type { ArraySort, Sort } from "../sort.js";

export const INT: Sort = { kind: "int", width: 0, name: "Int" };
export const REAL: Sort = { kind: "real", width: 0, name: "Real" };

export const isNumeric = (sort: Sort): boolean => sort === INT || sort === REAL;

/** A new sort, distinct from every other even if its name is not. */
export const uninterpretedSort = (name: string): Sort => ({ kind: "uninterpreted", width: 0, name });

/** The keys are weak, so the arrays over a declared sort go when it does. */
interface Trie {
  readonly next: WeakMap<Sort, Trie>;
  sort?: ArraySort;
}
const arraySorts: Trie = { next: new WeakMap() };

export function arraySort(indices: readonly Sort[], element: Sort): ArraySort {
  let [trie, name] = [arraySorts, "(Array"];
  for (const sort of [...indices, element]) {
    if (!trie.next.has(sort)) trie.next.set(sort, { next: new WeakMap() });
    trie = trie.next.get(sort) as Trie;
    name += ` ${sort.name}`;
  }
  trie.sort ??= { kind: "array", width: 0, name: `${name})`, indices, element };
  return trie.sort;
}

const partsOfSort = (sort: Sort): readonly Sort[] =>
  sort.kind === "array"
    ? [...sort.indices, sort.element]
    : sort.kind === "datatype"
      ? sort.constructors.flatMap(({ fields }) => fields.map((field) => field.sort))
      : [];

/** A bottom-up function on sorts. A datatype that contains itself has the value `cyclic` there. */
function foldSorts<Result>(cyclic: Result, combine: (sort: Sort, of: (part: Sort) => Result) => Result) {
  const known = new WeakMap<Sort, Result>();
  return function of(sort: Sort): Result {
    if (!known.has(sort)) known.set(sort, cyclic).set(sort, combine(sort, of));
    return known.get(sort) as Result;
  };
}

/** Whether a datatype that contains itself lies anywhere within the sort. */
export const isRecursive: (sort: Sort) => boolean = foldSorts<boolean>(true, (sort, of) =>
  partsOfSort(sort).some(of),
);

/** Each part of a sort is less deep than the sort, unless it contains the sort in turn. */
export const depthOfSort: (sort: Sort) => number = foldSorts(0, (sort, of) =>
  partsOfSort(sort).reduce((deepest, part) => Math.max(deepest, 1 + of(part)), 0),
);

/** The parts of a sort when it is written out in full. */
export const sizeOfSort: (sort: Sort) => number = foldSorts(1, (sort, of) =>
  partsOfSort(sort).reduce((sum, part) => sum + of(part), 1),
);

const productOf = (sorts: readonly Sort[], of: (sort: Sort) => number): number =>
  sorts.reduce((all, sort) => (all === Infinity ? all : all * of(sort)), 1);

/** The number of values, exact up to 2⁵³. `sizeOf` gives that of a declared sort. */
export const cardinalityOf = (sort: Sort, sizeOf: (declared: Sort) => number): number =>
  countWithin([], sort, sizeOf);

/** A datatype that is met within itself has values without end. */
function countWithin(around: readonly Sort[], sort: Sort, sizeOf: (declared: Sort) => number): number {
  const of = (part: Sort): number => countWithin([...around, sort], part, sizeOf);
  switch (sort.kind) {
    case "mode":
      return ROUNDING_MODES.length;
    case "float":
      return sort.width > 1000 ? Infinity : 2 ** sort.width - 2 ** sort.significandBits + 3;
    case "uninterpreted":
      return sizeOf(sort);
    case "array": {
      const elements = of(sort.element);
      return elements === 1 ? 1 : elements ** productOf(sort.indices, of);
    }
    case "datatype":
      if (around.includes(sort)) return Infinity;
      return sort.constructors.reduce(
        (sum, { fields }) =>
          sum === Infinity
            ? sum
            : sum +
              productOf(
                fields.map((field) => field.sort),
                of,
              ),
        0,
      );
    default:
      return isNumeric(sort) ? Infinity : 2 ** sort.width;
  }
}
