export interface Input {
  readonly min: number;
  readonly max: number;
  readonly integer?: boolean;
}

/** A function, and what its author would say of it for all inputs in the ranges. */
export interface Claim<Result = never> {
  readonly name: string;
  readonly fn: (...inputs: number[]) => unknown;
  readonly inputs: readonly Input[];
  readonly ensures: (result: Result, ...inputs: number[]) => boolean;
}

export const claim = <Result>(
  name: string,
  inputs: readonly Input[],
  fn: (...inputs: number[]) => Result,
  ensures: Claim<Result>["ensures"],
): Claim => ({ name, fn, inputs, ensures });

export const real = (min: number, max: number): Input => ({ min, max });
export const whole = (min: number, max: number): Input => ({ min, max, integer: true });
export const several = (count: number, input: Input): Input[] => new Array<Input>(count).fill(input);
