// Prints `src/report/live/assets/codemirror.js`: the parts in `parts.js`, at the versions in `package-lock.json`,
// under their licences.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const folder = fileURLToPath(new URL("..", import.meta.url));
const { metafile, outputFiles } = buildSync({
  absWorkingDir: folder,
  entryPoints: ["codemirror/parts.js"],
  globalName: "CodeMirror",
  target: "es2022",
  bundle: true,
  minify: true,
  metafile: true,
  write: false,
});

const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
/** The packages that each licence text covers. @type {Map<string, string[]>} */
const licences = new Map();
for (const path of [...packages].sort()) {
  const read = (/** @type {string} */ file) => readFileSync(join(folder, path, file), "utf8").trim();
  const { name, version } = JSON.parse(read("package.json"));
  licences.set(read("LICENSE"), [...(licences.get(read("LICENSE")) ?? []), `${name} ${version}`]);
}
const notices = [...licences].map(([text, names]) => `${names.join("\n")}\n\n${text}`);
// The page's template replaces characters that cannot be seen.
const code = outputFiles[0].text.replace(/[^\t\n -~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`);
const bundle = `/*! CodeMirror 6. Made by tests/browser/codemirror/bundle.js; do not edit.\n\n${notices.join("\n\n----\n\n")}\n*/\n${code}`;
assert.doesNotMatch(bundle, /<\/script|<!--/i, "the bundle goes inside a script element");
process.stdout.write(bundle);
