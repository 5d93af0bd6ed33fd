// What can be told of two indices without solving: c + x and d + x are the same place exactly when c = d.
import { isConstant, numberIn, type Term } from "@stagesat/terms";

/** Indices with one base are equal if their offsets are, and distinct if not. */
export interface Place {
  readonly base: string;
  readonly offset: string;
}

function split(index: Term): [base: Term | undefined, offset: bigint] {
  let [base, offset] = [index, 0n];
  for (;;) {
    if (isConstant(base) || base.operator === "number") return [undefined, offset + base.value];
    const isSum = (base.operator === "bvadd" || base.operator === "+") && base.operands.length === 2;
    const side = isSum
      ? base.operands.findIndex((own) => isConstant(own) || numberIn(own)?.denominator === 1n)
      : -1;
    if (side < 0) return [base, offset];
    offset += base.operands[side].value;
    base = base.operands[1 - side];
  }
}

export function placeOf(indices: readonly Term[]): Place {
  const parts = indices.map(split);
  const wrapped = parts.map(([, offset], i) => {
    const { kind, width } = indices[i].sort;
    return kind === "bitvec" ? BigInt.asUintN(width, offset) : offset;
  });
  return {
    base: parts.map(([base]) => base?.id).join(),
    offset: wrapped.map((offset) => offset.toString(32)).join(),
  };
}

/** The base of indices that are all constant. */
export const isFixed = ({ base }: Place): boolean => /^,*$/.test(base);

export const indicesOf = (store: Term): readonly Term[] => store.operands.slice(1, -1);
export const elementOf = (store: Term): Term => store.operands[store.operands.length - 1];
