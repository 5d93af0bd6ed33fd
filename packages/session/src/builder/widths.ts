// Arithmetic on widths in types, by the lengths of tuples. A width that is not a literal, or is over 256, gives `number`.

type Tuple<Length extends number, Built extends 0[] = []> = number extends Length
  ? 0[]
  : Built["length"] extends Length
    ? Built
    : Built["length"] extends 256
      ? 0[]
      : Tuple<Length, [...Built, 0]>;

type LengthOf<List> = List extends { length: infer Length extends number } ? Length : never;

export type Sum<A extends number, B extends number> = LengthOf<[...Tuple<A>, ...Tuple<B>]>;

/** The number of bits from `High` down to `Low`. */
export type Span<High extends number, Low extends number> =
  Tuple<High> extends [...Tuple<Low>, ...infer Rest] ? LengthOf<[...Rest, 0]> : number;

export interface WidthOfFormat {
  binary16: 16;
  binary32: 32;
  binary64: 64;
}

export type FormatOfWidth<Width extends number> = {
  [Format in keyof WidthOfFormat]: WidthOfFormat[Format] extends Width ? Format : never;
}[keyof WidthOfFormat];
