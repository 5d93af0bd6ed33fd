// The build turns an imported script into its text.
declare module "*.smt2" {
  const text: string;
  export default text;
}
