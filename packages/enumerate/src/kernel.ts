// Compiles a program to the loop over rows and steps. The loop returns at the first step that may hold a model,
// and can be resumed after it. A call is short, since V8 swaps in optimized code only between calls.
import {
  block,
  type Code,
  I32,
  I64,
  i32,
  i64,
  instantiate,
  type Local,
  leaveIf,
  load,
  type Routine,
  repeatWhile,
  returns,
  select,
  set,
  store,
  V128,
} from "@stagesat/wasm";
import { ADDRESS, POSITIONS, splat } from "./inputs.js";
import type { Program, Stage } from "./program.js";
import { constantCode, LANES, simd, type Vector } from "./vectors.js";

/** Consecutive steps through the rows of one run. */
export interface Stretch {
  readonly firstPattern: bigint;
  readonly rowLength: number;
  readonly row: number;
  readonly position: number;
  readonly steps: number;
  /** Whether to stop at points that hang on an unspecified result, or only at sure models. */
  readonly wantsTainted: boolean;
}

/** A step at which the loop stopped. The masks have a bit for each lane. */
export interface Hit {
  readonly row: number;
  readonly position: number;
  readonly lanes: number;
  readonly tainted: number;
}

export type Kernel = (stretch: Stretch) => Hit | undefined;

const anyLane = (x: Code): Code => [x, simd(0x53)];
const laneBits = (x: Code): Code => [x, simd(0xa4)];
const addWords = (x: Code, y: Code): Code => [x, y, simd(0xae)];

/** Gives each vector a local, and reuses it after its last reader: V8's first tier has a stack slot for every local. */
function allocator({ perRow, perStep, tainted }: Program, newLocal: () => Local) {
  const stages = [perRow, ...perStep];
  const kept = new Set([POSITIONS, tainted, ...stages.map(({ alive }) => alive)]);
  const lastReaders = new Map<Vector, Vector>();
  for (const node of stages.flatMap(({ vectors }) => vectors)) {
    for (const input of node.inputs) {
      lastReaders.set(input, node);
      if (input.key || input.varies !== node.varies) kept.add(input);
    }
  }
  const locals = new Map<Vector | string, Local>([[POSITIONS, newLocal()]]);
  const free: Local[] = [];
  const read = (node: Vector): Local => locals.get(node.key ?? node) as Local;
  const compute = (node: Vector): Code => {
    if (read(node)) return [];
    const code = node.emit(...node.inputs.map(read));
    for (const input of new Set(node.inputs))
      if (lastReaders.get(input) === node && !kept.has(input)) free.push(read(input));
    locals.set(node.key ?? node, free.pop() ?? newLocal());
    return set(read(node), code);
  };
  return { read, compute };
}

function loopOf(program: Program): Routine {
  const body: Routine["body"] = (local) => {
    const [position, end, left] = [local(I32), local(I32), local(I32)];
    const { read, compute } = allocator(program, () => local(V128));
    const run = ({ vectors, alive }: Stage): Code => [
      vectors.map(compute),
      leaveIf(i32.eqz(anyLane(read(alive)))),
    ];
    const [startRow, ...stages] = [program.perRow, ...program.perStep].map(run);
    const positions = read(POSITIONS);
    const rowEnd = i32.and(i32.add(load(I32, ADDRESS.rowLength), i32.const(LANES - 1)), i32.const(-LANES));
    const stretchEnd = i32.add(position, left);
    const step = block(
      stages,
      store(I32, ADDRESS.position, position),
      store(I32, ADDRESS.tainted, laneBits(read(program.tainted))),
      returns(laneBits(read(program.perStep[program.perStep.length - 1].alive))),
    );
    return [
      set(position, load(I32, ADDRESS.position)),
      set(left, load(I32, ADDRESS.positions)),
      repeatWhile(
        left,
        set(end, select(i32.ltS(stretchEnd, rowEnd), stretchEnd, rowEnd)),
        set(left, i32.sub(stretchEnd, end)),
        block(
          startRow,
          set(positions, addWords(splat(position), constantCode([0, 1, 2, 3]))),
          repeatWhile(
            i32.ltS(position, end),
            step,
            set(positions, addWords(positions, constantCode([LANES, LANES, LANES, LANES]))),
            set(position, i32.add(position, i32.const(LANES))),
          ),
        ),
        set(position, i32.const(0)),
        store(I64, ADDRESS.row, i64.add(load(I64, ADDRESS.row), i64.const(1n))),
      ),
      i32.const(0),
    ];
  };
  return { parameters: [], result: I32, body };
}

export function compileKernel(program: Program): Kernel {
  const { main, memory } = instantiate(loopOf(program), ADDRESS.end);
  const view = new DataView(memory);
  return ({ firstPattern, rowLength, row, position, steps, wantsTainted }) => {
    view.setBigUint64(ADDRESS.row, BigInt(row), true);
    view.setBigUint64(ADDRESS.firstPattern, firstPattern, true);
    view.setInt32(ADDRESS.position, position, true);
    view.setInt32(ADDRESS.rowLength, rowLength, true);
    view.setInt32(ADDRESS.positions, LANES * steps, true);
    view.setInt32(ADDRESS.wantsTainted, wantsTainted ? -1 : 0, true);
    const lanes = main();
    if (lanes === 0) return undefined;
    return {
      row: Number(view.getBigUint64(ADDRESS.row, true)),
      position: view.getInt32(ADDRESS.position, true),
      lanes,
      tainted: view.getInt32(ADDRESS.tainted, true),
    };
  };
}
