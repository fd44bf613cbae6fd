// Runs the built program, and opens what it writes in Chromium. CUTSET and CHROMIUM say where the
// two are, if not in target/debug and on the PATH.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const root = fileURLToPath(new URL("../..", import.meta.url));
const program = process.env.CUTSET ?? resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "debug", "cutset");
const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
assert(executablePath, "install chromium, or set CHROMIUM to its path");

export const scratch = mkdtempSync(join(tmpdir(), "cutset-"));
// Chromium does not start as root with its sandbox on.
const browser = await chromium.launch({ executablePath, chromiumSandbox: process.getuid?.() !== 0 });
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** Its standard output. @param {string[]} words @param {string} [input] */
export function cutset(words, input = "") {
  const { status, stdout, stderr, error } = spawnSync(program, words, { cwd: root, input, encoding: "utf8" });
  assert.equal(status, 0, error?.message ?? stderr);
  return stdout;
}

/**
 * Lets `visit` use the file. Any error, dialog or further request on the way is a failure.
 * @param {string} file
 * @param {(page: import("playwright-core").Page) => Promise<void>} visit
 * @param {import("playwright-core").BrowserContextOptions} [options]
 */
export async function open(file, visit, options = {}) {
  const page = await browser.newPage({ offline: true, reducedMotion: "reduce", ...options });
  const address = pathToFileURL(file).href;
  /** @type {string[]} */
  const troubles = [];
  page.on("console", (message) => troubles.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => troubles.push(`error: ${error.message}`));
  page.on("dialog", (dialog) => (troubles.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
  page.on("request", (request) => request.url() === address || troubles.push(`request: ${request.url()}`));
  try {
    await page.goto(address);
    await visit(page);
  } finally {
    await page.close();
  }
  assert.deepEqual(troubles, []);
}
