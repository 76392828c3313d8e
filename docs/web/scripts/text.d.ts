// What the bundler hands over as text, and the one module that comes without types.
declare const PROGRAMS_AS_JSON: string;
declare module "*.css" {
  const text: string;
  export default text;
}
declare module "pyodide/pyodide.asm.mjs";
