// What the live page has in view, and how its panes are arranged.
import assert from "node:assert/strict";
import { test } from "node:test";
import { LAPTOP, LESSONS, PHONE, PROJECTOR, answerAll, button, mouse, reject, settled, turn, view } from "./person.js";
import { SORT, withLessons, withProgram } from "./product.js";

/** @typedef {import("playwright-core").Page} Page */

const { isRight } = LESSONS["A wrong answer"];
const THEMES = /** @type {const} */ (["dark", "light"]);

/** Runs in the page: the text of each of these parts that a pane around it, or the page's edge, cuts off. @param {string} selector */
async function cutOff(selector) {
  for (let frame = 0; frame < 6; frame += 1) await new Promise(requestAnimationFrame);
  const parts = [...document.querySelectorAll(selector)].filter((part) => part.checkVisibility());
  const isCut = (/** @type {Element} */ part) => {
    const own = part.getBoundingClientRect();
    for (let pane = part.parentElement; pane; pane = pane.parentElement) {
      const around = pane.getBoundingClientRect();
      const isInside = own.left >= around.left - 1 && own.right <= around.right + 1 && own.top >= around.top - 1 && own.bottom <= around.bottom + 1;
      if (!isInside && (pane === document.body || getComputedStyle(pane).overflow !== "visible")) return true;
    }
    return false;
  };
  return parts.length === 0 ? [`no ${selector}`] : parts.filter(isCut).map((part) => part.textContent);
}

/** Runs in the page: each text whose contrast with what is behind it is under 4.5:1. */
function faintTexts() {
  const channels = (/** @type {string} */ colour) => (colour.match(/[\d.]+/g) ?? []).map(Number);
  const luminance = (/** @type {number[]} */ colour) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => sum + weight * (colour[index] <= 10 ? colour[index] / 3294 : (colour[index] / 269 + 0.0521) ** 2.4), 0.05);
  /** @param {Element} part @returns {number[]} */
  const behind = (part) => {
    const shape = part instanceof SVGTextElement && part.parentElement?.querySelector(":scope > :is(.box, circle, rect:only-of-type)");
    const colour = channels(shape ? getComputedStyle(shape).fill : getComputedStyle(part).backgroundColor);
    return colour[3] === 0 && part.parentElement ? behind(part.parentElement) : colour;
  };
  const hasText = (/** @type {Element} */ part) => [...part.childNodes].some((node) => node instanceof Text && node.data.trim());
  const parts = [...document.body.querySelectorAll("*")].filter((part) => hasText(part) && part.checkVisibility({ opacityProperty: true }));
  return parts.flatMap((part) => {
    const [style, back] = [getComputedStyle(part), behind(part)];
    const opacity = Number(style.opacity) * Number(style.fillOpacity);
    const front = channels(part instanceof SVGElement ? style.fill : style.color).map((value, index) => opacity * value + (1 - opacity) * back[index]);
    const ratio = Math.max(luminance(front), luminance(back)) / Math.min(luminance(front), luminance(back));
    return ratio >= 4.5 ? [] : [`${part.textContent}: ${ratio.toFixed(1)}`];
  });
}

test("at each lesson's verdict, the clause and the whole tree are in view, and all text can be read", () =>
  withLessons(async (page) => {
    for (const [title, { steps, isRight }] of Object.entries(LESSONS)) {
      for (const step of [title, "Run", ...steps]) await mouse(page)(step);
      await answerAll(page, mouse(page), isRight);
      await settled(page);
      const views = (await page.isVisible("#stage")) ? ["Outline", "Tree", "Line graph"] : [];
      for (const { viewport } of [PHONE, PROJECTOR, LAPTOP]) {
        await page.setViewportSize(viewport);
        assert.deepEqual(await page.evaluate(cutOff, "#heading, .place, #editor :is(.marked, .complaint)"), [], `${title}, ${viewport.width}`);
        for (const name of views) {
          await view(page, name);
          assert.deepEqual(await page.evaluate(cutOff, "#window :is(.box, li), #tools > *"), [], `${title}, ${name}, ${viewport.width}`);
          for (const colorScheme of viewport === LAPTOP.viewport ? THEMES : []) {
            await page.emulateMedia({ colorScheme });
            assert.deepEqual(await page.evaluate(faintTexts), [], `${title}, ${name}, ${colorScheme}`);
          }
        }
      }
      await mouse(page)("Lessons");
    }
  }));

for (const lines of [18, 3000]) {
  test(`with ${lines} lines above it, the clause in question and the faulty one are in view`, () =>
    withProgram(`% ${"a long line ".repeat(12)}\n`.repeat(lines) + SORT + "% more\n".repeat(40), async (page) => {
      await reject(page, "isort([3,2,1], S)");
      assert.deepEqual(await page.evaluate(cutOff, "#editor .current"), []);
      await answerAll(page, mouse(page), isRight);
      assert.deepEqual(await page.evaluate(cutOff, "#editor :is(.marked, .complaint)"), []);
    }));
}

test("a race that is run to its end after the verdict fits a laptop's screen", () =>
  withProgram(SORT, async (page) => {
    await reject(page, "isort([3,2,1], S)");
    await answerAll(page, mouse(page), isRight);
    await mouse(page)("Race");
    for (const lane = page.locator(".lanes > div:has(.asked)").first(); await lane.isVisible(); ) {
      assert.deepEqual(await page.evaluate(cutOff, "#race :is(li, button)"), []);
      const name = isRight(await lane.locator(".goal").innerText()) ? "Yes" : "No";
      await turn(page, () => lane.getByRole("button", { name }).click());
    }
    assert.deepEqual(await page.evaluate(cutOff, "#race :is(li, .finding), #editor .marked"), []);
  }));

test("panes are resized and folded, and stay so after a reload", () =>
  withProgram(SORT, async (page) => {
    const box = async (/** @type {string} */ selector) => (await page.locator(selector).boundingBox()) ?? assert.fail(selector);
    await reject(page, "isort([3,2,1], S)");
    await answerAll(page, mouse(page), isRight);
    const [side, source, splitter] = [await box("#side"), await box("#source"), await box("#columns")];
    await page.hover("#columns");
    await page.mouse.down();
    await page.mouse.move(splitter.x + splitter.width / 2 - 200, 300, { steps: 4 });
    await page.mouse.up();
    await page.focus("#rows");
    for (let count = 0; count < 5; count += 1) await page.keyboard.press("ArrowDown");
    await page.reload();
    await settled(page);
    assert(Math.abs((await box("#side")).width - side.width - 200) < 5);
    assert((await box("#source")).height > source.height + 90);
    await page.dblclick("#columns");
    assert.equal((await box("#side")).width, side.width);

    await button(page, "Fold or unfold the source").click();
    await page.reload();
    await settled(page);
    assert((await page.isHidden("#editor")) && (await box("#stage")).height > 640);
    for (const name of ["Fold or unfold the source", "Fold or unfold the tree"]) await button(page, name).click();
    assert((await page.isHidden("#window")) && (await box("#source")).height > 640);
  }));

test("Theory and the view are chosen apart", () =>
  withProgram(SORT, async (page) => {
    const pressed = () => page.locator('#tools [aria-pressed="true"]').allInnerTexts();
    await reject(page, "isort([3,2,1], S)");
    for (const name of ["Outline", "Tree", "Line graph"]) {
      await view(page, name);
      assert.deepEqual(await pressed(), [name]);
      await button(page, "Theory").click();
      assert.deepEqual([await pressed(), await page.isVisible("#cuts")], [[name, "Theory"], true]);
      await button(page, "Theory").click();
      assert.deepEqual(await pressed(), [name]);
    }
  }));
