// Times the enumeration's SIMD loop beside a scalar WebAssembly loop that is written out for the same claim.
// Every claim holds, so both loops run to the end. Both sample the whole box evenly, subnormals included.
import { type Enumeration, planEnumeration } from "@stagesat/enumerate";
import { readAssertions } from "@stagesat/smtlib";
import {
  type Code,
  call,
  F32,
  F64,
  f32,
  f64,
  fromPattern,
  I32,
  I64,
  i32,
  i64,
  instantiate,
  type Local,
  load,
  type Routine,
  repeatWhile,
  returns,
  roundedProduct,
  roundedRoutines,
  select,
  set,
  type Type,
  toPattern,
  when,
} from "@stagesat/wasm";
import { markdownTable } from "./report.js";

interface Claim {
  readonly name: string;
  /** Asserts that the claim fails, over about 2^32 points. */
  readonly script: string;
  /** Whether it fails at the point with these 32 bits. `keep` computes a value once. */
  readonly fails: (bits: Code, keep: Keep) => Code;
}

type Keep = (type: Type, value: Code) => Local;

const ROUNDS = 5;
const SAMPLES = 64;
const SCALAR_STRETCH = 2 ** 17;

const [BINARY32, BINARY64] = [roundedRoutines(24, 127), roundedRoutines(53, 1023)];
const [UP, DOWN] = [i32.const(2), i32.const(3)];
const X32 = "(declare-const x Float32)";
const XY16 = "(declare-const x Float16) (declare-const y Float16)";
const single = (bits: Code, keep: Keep): Local => keep(F32, fromPattern(F32, bits));
const low32 = (x: Code): Code => i64.and(x, i64.const(0xffffffffn));

/** The binary16 value of the low 16 bits, in binary32. */
function half(bits: Code, keep: Keep): Local {
  const aligned = keep(I64, i64.shl(i64.and(bits, i64.const(0x7fffn)), i64.const(13n)));
  const finite = f32.mul(fromPattern(F32, aligned), f32.const(2 ** 112));
  const special = fromPattern(F32, i64.or(aligned, i64.const(0x7f800000n)));
  const magnitude = select(i64.ltU(aligned, i64.const(0x7c00n << 13n)), finite, special);
  return keep(F32, f32.copysign(magnitude, fromPattern(F32, i64.shl(bits, i64.const(16n)))));
}

/** Rounds a sum of two binary16 values to binary16, as the enumeration does. */
function roundedToHalf(value: Code, keep: Keep): Local {
  const x = keep(F32, value);
  const binade = fromPattern(F32, i64.and(toPattern(F32, x), i64.const(0x7f800000n)));
  const pivot = keep(
    F32,
    f32.mul(select(f32.lt(binade, f32.const(2 ** 16)), binade, f32.const(2 ** 16)), f32.const(1.5 * 2 ** 13)),
  );
  const rounded = f32.sub(f32.add(x, pivot), pivot);
  return keep(F32, f32.copysign(f32.mul(f32.mul(rounded, f32.const(2 ** 112)), f32.const(2 ** -112)), x));
}

const CLAIMS: readonly Claim[] = [
  {
    name: "binary32: x + x + x ≤ 3x",
    script: `${X32} (assert (fp.gt (fp.add RNE (fp.add RNE x x) x) (fp.mul RNE ((_ to_fp 8 24) RNE 3.0) x)))`,
    fails: (bits, keep) => {
      const x = single(bits, keep);
      return f32.gt(f32.add(f32.add(x, x), x), f32.mul(f32.const(3), x));
    },
  },
  {
    name: "binary32: x / √x ≤ 2√x",
    script: `${X32} (assert (let ((r (fp.sqrt RNE x))) (fp.gt (fp.div RNE x r) (fp.add RNE r r))))`,
    fails: (bits, keep) => {
      const x = single(bits, keep);
      const root = keep(F32, f32.sqrt(x));
      return f32.gt(f32.div(x, root), f32.add(root, root));
    },
  },
  {
    name: "binary32: ⌈x⌉ − ⌊x⌋ ≤ 1",
    script: `${X32} (assert (fp.gt (fp.sub RNE (fp.roundToIntegral RTP x) (fp.roundToIntegral RTN x)) ((_ to_fp 8 24) RNE 1.0)))`,
    fails: (bits, keep) => {
      const x = single(bits, keep);
      return f32.gt(f32.sub(f32.ceil(x), f32.floor(x)), f32.const(1));
    },
  },
  {
    name: "binary32: a square through binary64 is no larger",
    script: `${X32} (assert (let ((w ((_ to_fp 11 53) RNE x))) (fp.gt ((_ to_fp 8 24) RNE (fp.mul RNE w w)) (fp.mul RNE x x))))`,
    fails: (bits, keep) => {
      const x = single(bits, keep);
      return f32.gt(f32.convert(f64.mul(f64.convert(x), f64.convert(x))), f32.mul(x, x));
    },
  },
  {
    name: "32 bits: a mixed word's square is not 2",
    script: `(declare-const i (_ BitVec 32))
      (assert (let ((h (bvmul (bvxor i (bvlshr i #x0000000d)) #x2c1b3c6d))) (= (bvmul h h) #x00000002)))`,
    fails: (bits, keep) => {
      const mixed = keep(I64, i64.mul(i64.xor(bits, i64.shrU(bits, i64.const(13n))), i64.const(0x2c1b3c6dn)));
      return i64.eq(low32(i64.mul(mixed, mixed)), i64.const(2n));
    },
  },
  {
    name: "binary16: (x + y) − y ≤ 0 if x ≤ 0 and x + y is finite",
    script: `${XY16} (assert (let ((s (fp.add RNE x y)))
      (and (fp.leq x (_ +zero 5 11)) (not (fp.isInfinite s)) (fp.gt (fp.sub RNE s y) (_ +zero 5 11)))))`,
    fails: (bits, keep) => {
      const [x, y] = [half(bits, keep), half(i64.shrU(bits, i64.const(16n)), keep)];
      const sum = roundedToHalf(f32.add(x, y), keep);
      const applies = i32.and(
        f32.le(x, f32.const(0)),
        f32.ne(f32.abs(sum), f32.const(Number.POSITIVE_INFINITY)),
      );
      return i32.and(applies, f32.gt(roundedToHalf(f32.sub(sum, y), keep), f32.const(0)));
    },
  },
  {
    name: "binary32: x² rounded down ≤ x² rounded up",
    script: `${X32} (assert (fp.gt (fp.mul RTN x x) (fp.mul RTP x x)))`,
    fails: (bits, keep) => {
      const x = keep(F64, f64.convert(single(bits, keep)));
      return f64.gt(roundedProduct(BINARY32, DOWN, x, x), roundedProduct(BINARY32, UP, x, x));
    },
  },
  {
    name: "binary64, lane by lane: √x rounded down ≤ √x",
    script: `${X32} (assert (let ((w ((_ to_fp 11 53) RNE x))) (fp.gt (fp.sqrt RTN w) (fp.sqrt RNE w))))`,
    fails: (bits, keep) => {
      const x = keep(F64, f64.convert(single(bits, keep)));
      return f64.gt(call(BINARY64.sqrt, DOWN, x), f64.sqrt(x));
    },
  },
];

/** Tries the stretch of points at a fraction of the way through the box, and returns how many those are. */
type Loop = (fraction: number) => number;

function scalarLoop({ name, fails }: Claim): Loop {
  const body: Routine["body"] = (local) => {
    const [bits, end] = [local(I64), local(I64)];
    const kept: Code[] = [];
    const failure = fails(bits, (type, value) => {
      const result = local(type);
      kept.push(set(result, value));
      return result;
    });
    return [
      set(bits, load(I64, 0)),
      set(end, i64.add(bits, i64.const(BigInt(SCALAR_STRETCH)))),
      repeatWhile(
        i64.ltU(bits, end),
        kept,
        when(failure, returns(i32.const(1))),
        set(bits, i64.add(bits, i64.const(1n))),
      ),
      i32.const(0),
    ];
  };
  const { main, memory } = instantiate({ parameters: [], result: I32, body }, 8);
  return (fraction) => {
    new DataView(memory).setBigUint64(0, BigInt(Math.floor(fraction * 2 ** 32)), true);
    if (main() !== 0) throw new Error(`the scalar loop refutes "${name}"`);
    return SCALAR_STRETCH;
  };
}

const simdLoop =
  ({ name }: Claim, box: Enumeration): Loop =>
  (fraction) => {
    if (box.tryChunk(Math.floor(fraction * box.chunks)) !== "empty")
      throw new Error(`the enumeration does not prove "${name}"`);
    return box.points / box.chunks;
  };

/** In processor time, which other work on the machine disturbs least. */
function nanosecondsAPoint(loop: Loop): number {
  const started = process.cpuUsage();
  let points = 0;
  for (let sample = 0; sample < SAMPLES; sample++) points += loop((sample + 0.5) / SAMPLES);
  const { user, system } = process.cpuUsage(started);
  return (1000 * (user + system)) / points;
}

const rows = CLAIMS.map((claim) => {
  const box = planEnumeration(readAssertions(claim.script), new Map()) as Enumeration;
  const loops = [simdLoop(claim, box), scalarLoop(claim)];
  const rounds = Array.from({ length: ROUNDS }, () => loops.map(nanosecondsAPoint));
  const [simd, scalar] = loops.map((_, i) => Math.min(...rounds.map((round) => round[i])));
  const times = [box.operations / box.points, simd, scalar].map((time) => time.toFixed(2));
  return [claim.name, ...times, `${(scalar / simd).toFixed(1)}×`];
});
console.log(markdownTable(["Claim", "Estimated ns", "SIMD ns", "Scalar ns", "Speed-up"], rows));
