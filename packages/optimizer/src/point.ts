import type { Coordinate, Point, Random } from "./contract.js";
import { randomBelow } from "./random.js";

const LARGEST_BINARY32 = 3.4028234663852886e38;

/** Reads and writes the coordinates of a point in place. Floats pass as numbers, with no allocation. */
export class PointEditor {
  readonly coordinates: readonly Coordinate[];
  readonly point: Point;
  readonly #wide: Float64Array;
  readonly #narrow: Float32Array;
  readonly #words: Int32Array;

  constructor(coordinates: readonly Coordinate[], point: Point = new BigUint64Array(coordinates.length)) {
    this.coordinates = coordinates;
    this.point = point;
    this.#wide = new Float64Array(point.buffer, point.byteOffset, point.length);
    this.#narrow = new Float32Array(point.buffer, point.byteOffset, 2 * point.length);
    this.#words = new Int32Array(point.buffer, point.byteOffset, 2 * point.length);
  }

  /** An editor of a copy of the point. */
  clone(): PointEditor {
    return new PointEditor(this.coordinates, this.point.slice());
  }

  getFloat(index: number): number {
    return this.coordinates[index].width === 64 ? this.#wide[index] : this.#narrow[2 * index];
  }

  setFloat(index: number, value: number): void {
    if (this.coordinates[index].width === 64) this.#wide[index] = value;
    else this.#narrow[2 * index] = value;
  }

  /** Sets a float to the nearest finite value; NaN becomes 0. */
  setFinite(index: number, value: number): void {
    const largest = this.coordinates[index].width === 64 ? Number.MAX_VALUE : LARGEST_BINARY32;
    this.setFloat(index, Number.isNaN(value) ? 0 : Math.max(-largest, Math.min(largest, value)));
  }

  /** Adds a whole number to a coordinate that is not a float, wrapping around. */
  addInteger(index: number, step: number): void {
    const { width, choices } = this.coordinates[index];
    const sum = BigInt.asUintN(choices === undefined ? width : 64, this.point[index] + BigInt(step));
    this.point[index] = choices === undefined ? sum : sum % BigInt(choices);
  }

  /** Gives a coordinate any of its patterns, with equal chance. */
  randomize(index: number, random: Random): void {
    const { width, choices } = this.coordinates[index];
    this.#words[2 * index] = randomBelow(random, choices ?? 2 ** Math.min(width, 32));
    this.#words[2 * index + 1] = width > 32 ? randomBelow(random, 2 ** (width - 32)) : 0;
  }

  /** Takes one coordinate from another point, bit for bit. */
  copyFrom(other: PointEditor, index: number): void {
    this.#words[2 * index] = other.#words[2 * index];
    this.#words[2 * index + 1] = other.#words[2 * index + 1];
  }
}

/** The indices of the coordinates that are floats. */
export const floatIndices = (coordinates: readonly Coordinate[]): number[] =>
  coordinates.flatMap(({ kind }, index) => (kind === "float" ? [index] : []));
