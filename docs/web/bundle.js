// node bundle.js FOLDER
import { argv } from "node:process";
import { build } from "esbuild";

const common = { bundle: true, minify: true, outdir: argv[2], logLevel: "warning" };
const scripts = { ...common, format: "esm", loader: { ".py": "text", ".css": "text" } };
await build({ ...scripts, entryPoints: ["lab.js", "lesson.js", "math.js"], splitting: true });
await build({ ...scripts, entryPoints: ["worker.js"], external: ["node:*", "ws"], logLevel: "error" });
await build({ ...common, entryPoints: ["lab.css", "site.css"], loader: { ".woff2": "file" }, external: ["*.woff", "*.ttf"] });
