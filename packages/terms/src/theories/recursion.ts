// Recursion on the heap. A generator yields where it would call itself, and is resumed with the result.

export type Recursive<Call, Result> = Generator<Call, Result, Result>;

/** `enter` gives the result of a call if that is at hand, and otherwise the work to do. */
export function recurse<Call, Result>(
  root: Call,
  enter: (call: Call) => { readonly result: Result } | Recursive<Call, Result>,
): Result {
  const frames: Recursive<Call, Result>[] = [];
  let state: IteratorResult<Call, Result> = { done: false, value: root };
  for (;;) {
    let result: Result | undefined;
    if (state.done) {
      frames.pop();
      result = state.value;
    } else {
      const entered = enter(state.value);
      if ("result" in entered) result = entered.result;
      else frames.push(entered);
    }
    if (frames.length === 0) return result as Result;
    state = frames[frames.length - 1].next(result as Result);
  }
}
