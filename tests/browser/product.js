// Runs the built program, and opens what it writes in Chromium. CUTSET and CHROMIUM say where the
// two are, if not in target/debug and on the PATH. With PAGE=playground, the live page is the playground's.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { LAPTOP, mouse, turn } from "./person.js";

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
 * Lets `visit` use a file or an address. Any error, dialog or request to elsewhere on the way is a failure.
 * @param {string} place
 * @param {(page: import("playwright-core").Page) => Promise<void>} visit
 * @param {import("playwright-core").BrowserContextOptions} [options]
 */
export async function open(place, visit, options = {}) {
  const isLive = place.startsWith("http:");
  const context = await browser.newContext({ offline: !isLive, reducedMotion: "reduce", ...options });
  const address = isLive ? place : pathToFileURL(place).href;
  const isOwn = (/** @type {string} */ url) => (isLive ? url.replace(/^blob:/, "").startsWith(`${new URL(address).origin}/`) : url === address);
  /** @type {string[]} */
  const troubles = [];
  // The live page shows a refusal itself, and the playground stops a run by revoking a blob.
  const isExpected = (/** @type {import("playwright-core").ConsoleMessage} */ message) =>
    isLive && (/status of 4/.test(message.text()) || message.location().url.startsWith("blob:"));
  context.on("console", (message) => isExpected(message) || troubles.push(`console: ${message.text()}`));
  context.on("weberror", (error) => troubles.push(`error: ${error.error().message}`));
  context.on("dialog", (dialog) => (troubles.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
  context.on("request", (request) => isOwn(request.url()) || troubles.push(`request: ${request.url()}`));
  try {
    const page = await context.newPage();
    await page.goto(address);
    if (await page.locator("#loading").count()) await page.locator("#loading").waitFor({ state: "hidden" });
    await visit(page);
  } finally {
    await context.close();
  }
  assert.deepEqual(troubles, []);
}

/** @typedef {{address: string, folder: string, child: import("node:child_process").ChildProcess}} Served */

/**
 * Lets `use` have `cutset serve`, in a folder with these files, of which it opens the first.
 * @param {Record<string, string>} files @param {(served: Served) => Promise<void>} use @param {string[]} [flags]
 */
export async function serve(files, use, flags = []) {
  const folder = mkdtempSync(join(scratch, "served-"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const words = ["serve", "--no-open", ...Object.keys(files).slice(0, 1), ...flags];
  const child = spawn(program, words, { cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
  const ended = once(child, "exit");
  try {
    const [address] = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
    await use({ address, folder, child });
  } finally {
    if (!child.killed) child.kill("SIGINT");
  }
  assert.deepEqual(await ended, [0, null]);
}

/** Lets `use` have the playground, in a subfolder of a plain file host. @param {(address: string, stop: () => void) => Promise<void>} use */
export async function host(use) {
  const folder = mkdtempSync(join(scratch, "hosted-"));
  symlinkSync(join(root, "target", "playground"), join(folder, "course"));
  const child = spawn("python3", ["-u", "-m", "http.server", "--bind", "127.0.0.1", "0"], { cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
  try {
    const [line] = await once(createInterface(child.stdout), "line");
    await use(`http://127.0.0.1:${line.match(/port (\d+)/)[1]}/course/index.html`, () => child.kill());
  } finally {
    child.kill();
  }
}

export const isPlayground = process.env.PAGE === "playground";
/** The options of a test that needs files on the disk, flags, or a dialogue that tabs share. */
export const SERVED = { skip: isPlayground };

/** The text of a file of the repository. @param {string} path */
export const source = (path) => readFileSync(join(root, path), "utf8");

export const SORT = source("examples/sort.pl");

/**
 * Lets `visit` use the live page on a program.
 * @param {string} text @param {(page: import("playwright-core").Page, file: string, address: string) => Promise<void>} visit
 * @param {import("playwright-core").BrowserContextOptions} options
 */
export const withProgram = (text, visit, options = LAPTOP) =>
  isPlayground
    ? host((address) => open(address, async (page) => {
        await turn(page, () => page.setInputFiles("#chooser", { name: "p.pl", mimeType: "text/plain", buffer: Buffer.from(text) }));
        await visit(page, "", address);
      }, options))
    : serve({ "p.pl": text }, ({ address, folder }) => open(address, (page) => visit(page, join(folder, "p.pl"), address), options));

/** The text that is saved of the program of `withProgram`. @param {import("playwright-core").Page} page @param {string} file */
export const savedText = (page, file) =>
  isPlayground ? page.evaluate(() => JSON.parse(localStorage["cutset files"]).value["p.pl"]) : readFileSync(file, "utf8");

/** Lets `visit` use the live page with no program. @param {(page: import("playwright-core").Page, folder: string) => Promise<void>} visit */
export const withLessons = (visit, options = LAPTOP) =>
  isPlayground
    ? host((address) => open(address, (page) => mouse(page)("Lessons").then(() => visit(page, "")), options))
    : serve({}, ({ address, folder }) => open(address, (page) => visit(page, folder), options));
