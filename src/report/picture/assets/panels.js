// Draws one frame on the page. All text is set as text, never as markup.
"use strict";
/* global byId, make */
/* exported markFigure, showCard, showLog, writeCard, Listing */

/**
 * These are the types of `frame.rs`, `replay.rs` and `page.rs`.
 * @typedef {{file: number, first: number, last: number}} Place
 * @typedef {{heading: string, code: string[], detail: string, place: Place | null}} Card
 * @typedef {{line: {path: string, tags: [number, number][]}, state: string[]}} DrawnCutSet
 * @typedef {{answer: string, to: number, by?: string, effect: string, pruned: number}} Choice
 * @typedef {{stage: "symptom" | "question" | "interval" | "verdict" | "other", card: number,
 *   questions: number, suspects: number, shapes: string, arrows: string, cuts: (number | null)[],
 *   choices: Choice[], default_choice: number | null}} Frame
 * @typedef {{title: string, frames: Frame[], cards: Card[], cut_sets: DrawnCutSet[], tree: string | null,
 *   starts: {strategy: string, frame: number, questions: number | null}[],
 *   places: (Place | null)[], first_frames: number[]}} Picture
 * @typedef {{name: string, lines: [number, string][]}} SourceFile
 * @typedef {{pictures: Picture[], files: SourceFile[], signs: Record<string, string>, conclusion: Card}} Data
 *
 * A frame on the reader's path, and the choice that was made there.
 * @typedef {{picture: Picture, frame: Frame, choice?: Choice}} Visit
 */

/** Lets a long list break after a comma, and not inside a number. @param {string} text */
function breakable(text) {
  return text.split(/(?<=,)(?=\S)/).flatMap((part) => [part, document.createElement("wbr")]).slice(0, text ? -1 : 0);
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {Drawing} drawing @param {Visit} visit @param {Record<string, string>} signs */
function markFigure({ figure, outline }, { picture, frame }, signs) {
  const now = picture.frames.indexOf(frame);
  const mark = (/** @type {Element} */ part, /** @type {number} */ index, /** @type {string} */ marks) => {
    part.setAttribute("data-mark", marks[index]);
    part.classList.toggle("unmet", picture.first_frames[index] > now);
  };
  outline?.querySelectorAll("li").forEach((row, index) => {
    mark(row, index, frame.arrows);
    row.dataset.shape = frame.shapes[index];
  });
  figure.querySelectorAll(".shape").forEach((shape, index) => mark(shape, index, frame.shapes));
  figure.querySelectorAll(".arrow").forEach((arrow, index) => {
    mark(arrow, index, frame.arrows);
    arrow.querySelector(".badge text")?.replaceChildren(signs[frame.arrows[index]] ?? "");
  });
  ["Cc", "Ct", "Ce"].forEach((name, index) => {
    const number = frame.cuts[index];
    const cutSet = number === null ? null : picture.cut_sets[number];
    figure.querySelector(`.cut.${name}`)?.setAttribute("d", cutSet?.line.path ?? "");
    const model = figure.querySelector(`.tags.${name} defs`);
    const tags = (cutSet?.line.tags ?? []).map(([x, y]) => {
      const tag = /** @type {Element} */ (model?.firstChild?.cloneNode(true));
      tag.setAttribute("transform", `translate(${x} ${y})`);
      return tag;
    });
    model?.parentElement?.replaceChildren(model, ...tags);
  });
}

/** @param {Visit[]} path up to the frame shown @param {Picture[]} pictures */
function showCard(path, pictures) {
  const { picture, frame } = path[path.length - 1];
  const card = picture.cards[frame.card];
  const asked = path.reduce((sum, visit) => sum + visit.frame.questions, 0);
  const after = `after ${counted(asked, "question")}`;
  const stages = {
    symptom: "The symptom",
    question: frame.questions > 0 ? `Question ${asked.toLocaleString("en")}` : "Known without asking",
    interval: `Up to question ${asked.toLocaleString("en")}`,
    verdict: `The verdict, ${after}`,
    other: `Another verdict, ${after}`,
  };
  const part = pictures.length > 1 ? [`Part ${pictures.indexOf(picture) + 1} of ${pictures.length}`] : [];
  document.body.dataset.stage = frame.stage;
  byId("progress").textContent = [...part, stages[frame.stage], counted(frame.suspects, "suspect")].join(" · ");
  writeCard(card);
}

/** @param {Card} card */
function writeCard(card) {
  byId("heading").textContent = card.heading;
  byId("code").replaceChildren(...breakable(card.code.join("\n")));
  byId("code").classList.toggle("long", card.code.join().length > 100 || card.code.length > 3);
  byId("detail").replaceChildren(...breakable(card.detail));
}

/** @param {Visit[]} path before the frame shown */
function showLog(path) {
  let asked = 0;
  const items = path.flatMap(({ picture, frame, choice }) => {
    if (!choice || frame.stage === "symptom") return [];
    asked += frame.questions;
    const card = picture.cards[frame.card];
    // On a tree, the one new label of Ct says what was claimed as well as what was called.
    const trial = picture.tree === null ? undefined : picture.cut_sets[frame.cuts[1] ?? -1];
    const labels = card.code.slice(0, 3).join(", ") + (card.code.length > 3 ? ", …" : "");
    const subject = make("code", "", ...breakable(trial?.state[0] ?? (labels || card.heading)));
    const by = choice.by ? `Answered by ${choice.by}` : "";
    const effect = [by && `${by}. `, make("span", "theory", choice.effect && `${choice.effect}. `), `${counted(choice.pruned, "suspect")} ruled out.`];
    const summary = make("p", "", frame.questions > 0 ? `${asked}.` : "·", subject, make("b", "", choice.answer));
    return [make("li", "", summary, make("p", "effect", ...effect))];
  });
  byId("log").replaceChildren(...items);
  byId("history").scrollTop = items.at(-1)?.offsetTop ?? 0;
}

/** The source, in which the lines of one place at a time can be given a class. */
class Listing {
  /** @param {SourceFile[]} files */
  constructor(files) {
    this.panel = byId("source");
    this.panel.hidden = files.length === 0;
    this.rows = files.flatMap(({ name, lines }, file) => {
      const rows = lines.map(([number, text], index) => {
        const gap = index > 0 && lines[index - 1][0] !== number - 1 ? "gap" : "";
        return { file, number, row: make("p", gap, make("span", "", String(number)), make("code", "", text)) };
      });
      if (rows.length > 0) this.panel.append(make("h3", "", name), ...rows.map(({ row }) => row));
      return rows;
    });
  }

  /** @param {string} className @param {Place | null} place */
  highlight(className, place) {
    const lit = this.rows.filter(({ file, number, row }) =>
      row.classList.toggle(className, file === place?.file && number >= place.first && number <= place.last),
    );
    if (lit.length > 0) this.panel.scrollTop = lit[0].row.offsetTop - this.panel.clientHeight / 3;
  }
}
