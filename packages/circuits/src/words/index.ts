export { add, divide, multiply, negateIf, subtract } from "./arithmetic.js";
export { shiftLeft, shiftRight } from "./shift.js";
export {
  choose,
  constant,
  equal,
  inputs,
  isKnown,
  isZero,
  less,
  lessSigned,
  padBelow,
  read,
  resize,
  resizeSigned,
} from "./word.js";
