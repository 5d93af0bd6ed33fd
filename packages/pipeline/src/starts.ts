// Where a start begins (the paper's MultiStartBox), and the scale on which it searches.
import {
  type Coordinate,
  floatIndices,
  type Point,
  PointEditor,
  type Problem,
  type Random,
} from "@stagesat/optimizer";

/** As in the authors' tool, a float starts near 1. Asserted bounds take precedence. */
function startingValue({ lower, upper }: Coordinate, random: Random): number {
  const nearOne = 0.5 + random();
  if (lower !== undefined && upper !== undefined) return lower * (1.5 - nearOne) + upper * (nearOne - 0.5);
  if (lower !== undefined && nearOne < lower) return lower * (1 + random());
  if (upper !== undefined && nearOne > upper) return upper - (Math.abs(upper) || 1) * random();
  return nearOne;
}

export function startingPoint(coordinates: readonly Coordinate[], random: Random): Point {
  const editor = new PointEditor(coordinates);
  for (const [index, coordinate] of coordinates.entries()) {
    if (coordinate.kind === "float") editor.setFinite(index, startingValue(coordinate, random));
    else editor.randomize(index, random);
  }
  return editor.point;
}

/** A problem in other coordinates, with the maps into them and back. */
export interface View {
  readonly problem: Problem;
  enter(point: Point): Point;
  leave(point: Point): Point;
}

export const plainView = (problem: Problem): View => ({
  problem,
  enter: (point) => point,
  leave: (point) => point,
});

/** Searches over y, where x = ±|y|^power. Steps of one size in y then reach other magnitudes of x. */
export function powerView(problem: Problem, power: number): View {
  if (power === 1) return plainView(problem);
  const floats = floatIndices(problem.coordinates);
  const coordinates = problem.coordinates.map(
    (c): Coordinate => (c.kind === "float" ? { kind: "float", width: 64 } : c),
  );
  const [inner, outer] = [new PointEditor(coordinates), new PointEditor(problem.coordinates)];
  const others = [...coordinates.keys()].filter((index) => coordinates[index].kind !== "float");
  const raised = new Float64Array(coordinates.length);
  const raise = (point: Point): Point => {
    inner.point.set(point);
    for (const index of others) outer.copyFrom(inner, index);
    for (const index of floats) {
      const y = inner.getFloat(index);
      if (y === raised[index]) continue;
      raised[index] = y;
      let x = y;
      for (let factor = 1; factor < power; factor++) x *= Math.abs(y);
      outer.setFinite(index, x);
    }
    return outer.point;
  };
  return {
    problem: { ...problem, coordinates, evaluate: (point) => problem.evaluate(raise(point)) },
    leave: (point) => raise(point).slice(),
    enter(point) {
      const [source, target] = [
        new PointEditor(problem.coordinates, point),
        new PointEditor(coordinates, point.slice()),
      ];
      for (const index of floats) {
        const x = source.getFloat(index);
        target.setFinite(index, Math.sign(x) * Math.abs(x) ** (1 / power));
      }
      return target.point;
    },
  };
}
