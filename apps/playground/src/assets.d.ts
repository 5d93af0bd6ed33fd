// The build turns an imported example into its text.
declare module "*.smt2" {
  const text: string;
  export default text;
}

declare module "*.txt" {
  const text: string;
  export default text;
}
