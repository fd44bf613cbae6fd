// The page as a reader uses it, and the SVG and DOT as other programs read them.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cutset, open, scratch } from "./product.js";

/** @typedef {import("playwright-core").Page} Page */

const MARKUP = ["tests/pictures/markup.pl", "--goal", "all(A, B, C, D, E, F)"];
const PHONE = { viewport: { width: 360, height: 740 }, colorScheme: /** @type {const} */ ("dark") };

/** @param {string} program @param {string} goal */
const debug = (program, goal) => ["debug", `${program}.pl`, "--goal", goal, "--reference", `${program}_fixed.pl`];
const SORT = debug("examples/sort", "isort([3,2,1], Sorted)");

/** @param {string[]} words @param {string} [input] */
function written(words, input) {
  const file = join(scratch, "page.html");
  cutset([...words, "--html", file], input);
  return file;
}

/** @param {Page} page @param {string[]} keys */
async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Runs in the page: each label of the figure shown that leaves its box, or touches another. */
function misplacedLabels() {
  const figure = /** @type {Element} */ (document.querySelector(".figure:not([hidden])"));
  const inside = (/** @type {DOMRect} */ a, /** @type {DOMRect} */ b) =>
    a.left >= b.left - 1 && a.right <= b.right + 1 && a.top >= b.top - 1 && a.bottom <= b.bottom + 1;
  const touch = (/** @type {DOMRect} */ a, /** @type {DOMRect} */ b) =>
    a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
  const boxes = [...figure.querySelectorAll(".box, .tags > g > rect")];
  const rects = boxes.map((box) => box.getBoundingClientRect());
  const misplaced = boxes.filter((box, index) => {
    const lines = [...(box.parentElement?.querySelectorAll(":scope > text") ?? [])];
    return (
      !inside(rects[index], figure.getBoundingClientRect()) ||
      lines.some((line) => !inside(line.getBoundingClientRect(), rects[index])) ||
      rects.slice(0, index).some((other) => touch(other, rects[index]))
    );
  });
  return boxes.length === 0 ? ["no labels"] : misplaced.map((box) => box.parentElement?.textContent);
}

/** Runs in the page: whether it fits the screen's width, with the node in question in sight. */
function isInSight() {
  const canvas = /** @type {Element} */ (document.querySelector("#canvas")).getBoundingClientRect();
  const asked = document.querySelector('.figure:not([hidden]) [data-mark="q"] .box')?.getBoundingClientRect() ?? canvas;
  const fits = document.documentElement.scrollWidth <= innerWidth;
  return fits && asked.left >= canvas.left && asked.right <= canvas.right && asked.top >= canvas.top && asked.bottom <= canvas.bottom;
}

test("the keyboard steps through the dialogue, forward and back", () =>
  open(written(SORT), async (page) => {
    const pruned = page.locator('.shape[data-mark="p"]');
    assert.equal(await page.innerText("#heading"), "This answer is wrong");
    await press(page, "ArrowRight");
    const first = await page.innerText("#code");
    assert.equal(await page.textContent('.arrow[data-mark="q"] title'), first);
    for (const name of ["Cc", "Ct", "Ce"]) assert(await page.getAttribute(`.figure .cut.${name}`, "d"), name);
    assert.equal(await pruned.count(), 0);

    await press(page, "End");
    assert.match(await page.innerText("#heading"), /^Found the bug: clause 2 of insert\/3/);
    assert.match(await page.innerText("#source .current"), /X >= Y/);
    assert.equal(await pruned.count(), 6);

    await press(page, "ArrowLeft");
    assert.match(await page.innerText("#progress"), /^Question/);
    await press(page, "Home", "ArrowRight");
    assert.equal(await page.innerText("#code"), first);
    assert.equal(await pruned.count(), 0);
  }));

test("other answers lead to another verdict, and the recorded ones can be had back", () =>
  open(written(SORT), async (page) => {
    await press(page, "ArrowRight");
    const yes = page.getByRole("button", { name: "yes", exact: true });
    while (await yes.isVisible()) await yes.click();
    assert.match(await page.innerText("#heading"), /^These answers blame isort\/2 clause 2/);
    assert(await page.isVisible("#detour"));
    await press(page, "r", "End");
    assert.match(await page.innerText("#heading"), /^Found the bug: clause 2 of insert\/3/);
    assert(await page.isHidden("#detour"));
  }));

test("another strategy asks other questions", () =>
  open(written(SORT), async (page) => {
    await page.selectOption("#strategy", { label: "single-step (asks 4)" });
    await press(page, "ArrowRight");
    assert.equal(await page.innerText("#code"), "isort([], [])");
    await press(page, "y", "n");
    assert.match(await page.innerText("#heading"), /^These answers blame insert\/3 clause 1/);
  }));

test("the switch boxes the goals or the clauses, and the theme turns", () =>
  open(written(SORT), async (page) => {
    const style = (/** @type {string} */ selector, /** @type {string} */ name) =>
      page.$eval(selector, (element, name) => getComputedStyle(element).getPropertyValue(name), name);
    const outlines = async () => [await style(".arrow .box", "stroke"), await style(".operation .box", "stroke")];
    const [goal, clause] = await outlines();
    assert.notEqual(goal, clause);
    assert.equal(await style(".terminal", "opacity"), "0");
    await page.getByRole("button", { name: "Line graph" }).click();
    assert.deepEqual(await outlines(), [clause, goal]);
    assert.equal(await style(".terminal", "opacity"), "1");
    const light = await style("body", "background-color");
    await press(page, "d");
    const dark = await style("body", "background-color");
    assert.notEqual(dark, light);
    await page.reload();
    assert.equal(await style("body", "background-color"), dark);
  }));

test("a page with nothing to prune says why", () =>
  open(written(debug("examples/sort", "isort([1], Sorted)")), async (page) => {
    assert.equal(await page.innerText("#heading"), "No bug found");
  }));

/** @type {Record<string, [string[], string?]>} */
const RUNS = {
  "7 nodes": [SORT],
  "50 nodes": [debug("benches/scale/reverse", "reversed(8, Last)")],
  "5,000 nodes": [debug("benches/scale/reverse", "reversed(99, Last)")],
  "a missing answer": [debug("examples/palindrome", "palindrome([l,e,v,e,l])")],
  "an error": [debug("examples/average", "class_average(maths, Average)")],
  "a loop": [debug("examples/trains", "can_travel(york, Town)")],
  markup: [["debug", ...MARKUP, "--symptom", "wrong"], "y\n".repeat(6)],
  "a local anomaly": [["prune", "examples/graphs/branch.json", "--anomaly", "e12"], "y\n".repeat(12)],
  "a log": [["prune", "examples/graphs/transfer.jsonl", "--spec", "examples/graphs/transfer.pl"]],
};
for (const [name, [words, input]] of Object.entries(RUNS)) {
  test(`with ${name}, no label overlaps or is cut off at any step`, async () => {
    const file = written(words, input);
    const stepThrough = async (/** @type {Page} */ page) => {
      for (let more = true; more; await press(page, "ArrowRight", "v")) {
        assert.deepEqual(await page.evaluate(misplacedLabels), []);
        assert(await page.evaluate(isInSight));
        more = (await page.getAttribute("#forward", "aria-disabled")) === "false";
      }
      assert.match(await page.innerText("#progress"), /The verdict/);
    };
    await open(file, stepThrough);
    await open(file, stepThrough, PHONE);
  });
}

test("markup stays text on the page", () =>
  open(written(["debug", ...MARKUP, "--symptom", "wrong", "--strategy", "top-down"], "n\n"), async (page) => {
    await press(page, "ArrowRight");
    assert.equal(await page.innerText("#code"), "text(1, '</script><img src=x onerror=alert(1)>')");
    assert.match(await page.innerText("#source"), /<\/script><script>alert\(0\)<\/script> <!-- @@data@@/);
    assert.equal(await page.locator("img").count(), 0);
  }));

for (const view of ["proof", "execution"]) {
  const drawn = (/** @type {string} */ format) => cutset(["graph", ...MARKUP, "--view", view, "--format", format]);
  const squeezed = (/** @type {string} */ text) => text.replace(/\s/g, "");
  const wanted = [String.raw`'</script><img src=x onerror=alert(1)>'`, String.raw`'"]; a -> b [label="\\N &amp; ]]>'`];

  test(`the ${view} view is well-formed SVG, in which markup stays text`, () => {
    const file = join(scratch, "picture.svg");
    writeFileSync(file, drawn("svg"));
    return open(file, async (page) => {
      assert.equal(await page.locator("parsererror, img, script").count(), 0);
      assert.deepEqual(await page.evaluate(misplacedLabels), []);
      const text = squeezed((await page.locator("text").allTextContents()).join(""));
      for (const atom of wanted) assert(text.includes(squeezed(atom)), text);
    });
  });

  test(`Graphviz accepts the ${view} view, and markup stays text`, () => {
    /** @type {Record<"objects" | "edges", {_ldraw_?: {text?: string}[]}[]>} */
    const { objects, edges } = JSON.parse(execFileSync("dot", ["-Tjson"], { input: drawn("dot"), encoding: "utf8" }));
    assert.deepEqual([objects.length, edges.length], view === "proof" ? [7, 6] : [9, 13]);
    const text = squeezed([...objects, ...edges].flatMap((part) => part._ldraw_ ?? []).map((stroke) => stroke.text).join(""));
    for (const atom of wanted) assert(text.includes(squeezed(atom)), text);
  });
}
