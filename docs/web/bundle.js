// node bundle.js FOLDER
import { argv } from "node:process";
import { build } from "esbuild";

const common = { bundle: true, minify: true, outdir: argv[2], logLevel: "warning" };
const scripts = { ...common, format: "esm", loader: { ".py": "text", ".css": "text" } };
await build({
  ...scripts,
  entryPoints: ["lab", "lesson", "math"].map((name) => `scripts/${name}.js`),
  splitting: true,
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
