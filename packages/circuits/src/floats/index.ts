export { add } from "./add.js";
export {
  abs,
  atMost,
  equalTo,
  identical,
  isNormal,
  isSmaller,
  isSubnormal,
  lessThan,
  negate,
} from "./compare.js";
export { convert, fromInteger, type Integer, roundToIntegral, toInteger } from "./convert.js";
export { type Digits, productDigits, quotientDigits, rootDigits } from "./digits.js";
export { divide } from "./divide.js";
export { fusedMultiplyAdd, multiply } from "./multiply.js";
export { constantFloat as constant, pack, readFloat as read, unpack } from "./packing.js";
export { remainder } from "./remainder.js";
export { modeOf } from "./round.js";
export { squareRoot } from "./square-root.js";
export {
  bitsOf,
  floatOfBits as ofBits,
  freshFloat as inputs,
  isRegular,
  isValid,
  layoutOf,
} from "./unpacked.js";
