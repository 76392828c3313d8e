// node bundle.js FOLDER
import { readdirSync, readFileSync } from "node:fs";
import { argv } from "node:process";
import { build } from "esbuild";

const files = readdirSync("programs").filter((file) => file.endsWith(".py"));
const textOf = (file) => readFileSync(`programs/${file}`, "utf8").replaceAll("\r\n", "\n");
const programs = Object.fromEntries(files.map((file) => [file.slice(0, -3), textOf(file)]));

const common = { bundle: true, minify: true, outdir: argv[2], logLevel: "warning" };
const scripts = { ...common, format: "esm", loader: { ".css": "text" } };
await build({
  ...scripts,
  entryPoints: ["lab", "lesson", "course", "front", "math"].map((name) => `scripts/${name}.js`),
  splitting: true,
  define: { PROGRAMS_AS_JSON: JSON.stringify(JSON.stringify(programs)) },
});
await build({
  ...scripts,
  entryPoints: ["scripts/worker.js"],
  external: ["node:*", "ws"],
  logLevel: "error",
});
await build({
  ...common,
  entryPoints: ["styles/lab.css", "styles/site.css"],
  loader: { ".woff2": "file" },
  external: ["*.woff", "*.ttf"],
});
