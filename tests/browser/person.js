// A person at the live page, who knows what the lessons' programs should do.

/** @typedef {import("playwright-core").Page} Page */
/** Presses the button of this name. @typedef {(name: string | RegExp) => Promise<void>} Press */

export const LAPTOP = { viewport: { width: 1366, height: 768 } };
export const PROJECTOR = { viewport: { width: 1920, height: 1080 } };
export const PHONE = { viewport: { width: 390, height: 844 } };

/** The numbers or letters of each list in a goal. @param {string} goal */
const lists = (goal) => [...goal.matchAll(/\[(.*?)\]/g)].map((list) => list[1].split(",").filter(Boolean));

/** @param {string} goal */
const isSorted = (goal) => String(lists(goal).at(-1)) === String([...(lists(goal).at(-1) ?? [])].sort());

/**
 * For each lesson, the buttons that state its symptom, whether a question is to be answered yes, and the verdict.
 * @type {Record<string, {file: string, query: string, steps: string[], isRight: (text: string) => boolean, blamed: RegExp}>}
 */
export const LESSONS = {
  "A wrong answer": { file: "sort.pl", query: "isort([3,2,1], Sorted)", steps: ["This is wrong"], isRight: (text) => isSorted(text.split("\n")[0]), blamed: /clause 2 of insert\/3/ },
  "A missing answer": { file: "palindrome.pl", query: "palindrome([l,e,v,e,l])", steps: ["It should not fail"], isRight: (text) => /gave|true|add_last\(.*\)\?$/.test(text), blamed: /add_last\/3/ },
  "An error": { file: "average.pl", query: "class_average(maths, Average)", steps: ["This should not happen"], isRight: (text) => !/raised|total\(\[\], A\)/.test(text), blamed: /clause 1 of total\/2/ },
  "A loop": { file: "trains.pl", query: "can_travel(york, Town)", steps: ["All answers", "It should end"], isRight: (text) => !/for ever/.test(text), blamed: /clause 2 of connected\/2/ },
  "Wrong output": { file: "menu.pl", query: "menu", steps: ["The output is wrong"], isRight: (text) => !/only(?! 4)/.test(text), blamed: /price\/1/ },
  "A repeated answer": { file: "club.pl", query: "partners(ann, Who)", steps: ["All answers", "An answer repeats"], isRight: (text) => !/twice/.test(text), blamed: /partners\/2/ },
  "A choice point": { file: "club.pl", query: "plays_both(ann)", steps: ["It leaves a choice point"], isRight: (text) => /^plays\(/.test(text), blamed: /plays_both\/1/ },
  "A slow run": { file: "club.pl", query: "ways(27, Count)", steps: ["It is too slow"], isRight: () => true, blamed: /ways\/2/ },
};

/** Waits until the page has stood still for long enough to be read, since it takes no click before. @param {Page} page */
export const settled = (page) => page.locator('body.seen:not(:has(#fixes[aria-busy="true"]))').waitFor({ state: "attached" });

/** Does `act`, and waits until the page shows what came of it. @param {Page} page @param {() => Promise<unknown>} act */
export async function turn(page, act) {
  await settled(page);
  const before = await page.locator("body[data-turn]").getAttribute("data-turn");
  await act();
  await page.locator(`body:not([data-turn="${before}"]) #busy[hidden]`).waitFor({ state: "attached" });
}

/** @param {Page} page @param {string | RegExp} name */
export const button = (page, name) => page.getByRole("button", { name }).first();

/** Chooses a view of the tree. @param {Page} page @param {string} name */
export const view = (page, name) => page.locator("#views").getByText(name).click();

/** @param {Page} page @returns {Press} */
export const mouse = (page) => (name) => turn(page, () => button(page, name).click());

/** Tabs to the button, and presses Enter. @param {Page} page @returns {Press} */
export const keyboard = (page) => async (name) => {
  const wanted = await button(page, name).elementHandle();
  for (let stops = 0; !(await wanted.evaluate((own) => own === document.activeElement)); stops += 1) {
    if (stops > 60) throw new Error(`Tab does not reach ${name}`);
    await page.keyboard.press("Tab");
  }
  await turn(page, () => page.keyboard.press("Enter"));
};

/** Answers up to the verdict. @param {Page} page @param {Press} press @param {(text: string) => boolean} isRight */
export async function answerAll(page, press, isRight) {
  while (await page.isVisible("#dialogue .asked")) {
    const text = `${await page.innerText("#dialogue .asked")}\n${await page.innerText("#heading")}`;
    await press(isRight(text) ? /^Yes$/ : /^No$/);
  }
}

/** @param {Page} page @param {string} query */
export async function run(page, query) {
  await page.fill("#query", query);
  await mouse(page)("Run");
}

/** Says that the query's first answer is wrong. @param {Page} page @param {string} query */
export async function reject(page, query) {
  await run(page, query);
  await mouse(page)("This is wrong");
}

/** @param {Page} page */
export const asked = (page) => page.innerText("#dialogue .asked .goal");
