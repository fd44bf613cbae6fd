// The page beside the source in an editor. The editor passes on the server's `cutset/show` and `cutset/ask`.
// Only the tree comes as markup, in which the server has escaped all text.
"use strict";
/* global Gestures, Stage, byId, make, onKeys */

/**
 * @typedef {{name: string, caption: string, figure: string, outline: string, states: string[][], can: string[]}} PanelTree
 * @typedef {{title?: string, transcript?: string, note?: string, verdict?: string | null, has_ended?: boolean,
 *   answers?: [string, string][], tree?: PanelTree | null}} PanelView
 * @typedef {{message: string, actions: {title: string}[], form: string | null}} PanelQuestion
 */

class EditorPanel {
  constructor() {
    /** @type {{postMessage: (message: object) => void}} */
    this.editor = /** @type {any} */ (globalThis).acquireVsCodeApi();
    this.stage = new Stage("outlined");
    this.gestures = new Gestures();
    /** The number of the question that waits. @type {number | null} */
    this.question = null;
    /** The choice that each key stands for. */
    const keys = { y: "Yes", n: "No", s: "Don't know", u: "Undo" };
    onKeys(Object.entries(keys).map(([key, title]) => ["", [key], () => this.button(title)?.click()]));
    byId("stop").addEventListener("click", () => this.editor.postMessage({ stops: true }));
    byId("form").addEventListener("submit", (event) => {
      event.preventDefault();
      this.reply({ text: this.input.value });
    });
    addEventListener("message", ({ data }) => (data.question ? this.ask(data.number, data.question) : this.show(data.view)));
    this.editor.postMessage({ isReady: true });
  }

  get input() {
    return /** @type {HTMLInputElement} */ (byId("text"));
  }

  /** @param {string} title */
  button(title) {
    return [...byId("actions").querySelectorAll("button")].find((button) => button.textContent === title);
  }

  /** Changes the parts that the view names. A title starts a new run. @param {PanelView} view */
  show({ title, transcript, note, verdict, has_ended, answers, tree }) {
    if (title !== undefined) {
      byId("title").textContent = title;
      this.fill("transcript", "");
      this.show({ note: "", verdict: null, answers: [], tree: null });
      this.wait(null, true);
    }
    if (transcript !== undefined) this.fill("transcript", `${byId("transcript").textContent}${transcript}\n`);
    if (note !== undefined) this.fill("note", note);
    if (verdict !== undefined) {
      const [heading, ...lines] = (verdict ?? "").split("\n");
      byId("verdict").hidden = verdict === null;
      byId("verdict").replaceChildren(make("h2", "", heading), make("pre", "", lines.join("\n")));
    }
    if (answers) byId("answers").replaceChildren(...answers.map(([answer, claim]) => make("li", "", make("b", "", answer), " ", make("code", "", claim))));
    if (tree !== undefined) this.showTree(tree);
    if (has_ended) this.wait(null, false);
  }

  /** @param {string} id @param {string} text */
  fill(id, text) {
    byId(id).textContent = text;
    byId(id).hidden = text === "";
  }

  /** @param {PanelTree | null} tree */
  showTree(tree) {
    byId("stage").hidden = !tree;
    if (!tree) return;
    byId("canvas").innerHTML = tree.figure;
    byId("outlines").innerHTML = tree.outline;
    for (const kind of [".arrow", ".shape", ".outline li"]) {
      byId("window").querySelectorAll(kind).forEach((part, item) => {
        const can = tree.can[item];
        if (!can) return;
        part.toggleAttribute("data-can", true);
        part.addEventListener("click", ({ target }) => {
          const isOnCollapsed = target instanceof Element && target.closest(".collapsed, .shape") !== null;
          this.reply({ item, opens: can.includes("open") && (isOnCollapsed || !can.includes("judge")) });
        });
      });
    }
    this.stage.showStates(tree.states);
    const figure = /** @type {SVGSVGElement} */ (byId("canvas").firstElementChild);
    this.stage.show({ figure, outline: byId("outlines").firstElementChild, tree: tree.name, title: tree.caption });
  }

  /** @param {number} number @param {PanelQuestion} question */
  ask(number, { message, actions, form }) {
    const kindOf = (/** @type {string} */ line) => ({ "+": "added", "-": "removed" })[line[0]] ?? "";
    byId("message").replaceChildren(...message.split("\n").map((line) => make("div", kindOf(line), line)));
    const buttons = actions.map(({ title }) => make("button", "", title));
    buttons.forEach((button, index) => button.addEventListener("click", () => this.reply(actions[index])));
    byId("actions").replaceChildren(...buttons);
    byId("form").hidden = form === null;
    this.input.placeholder = form ?? "";
    this.wait(number, false);
    this.gestures.noteChange();
    if (document.hasFocus()) (form === null ? byId("question") : this.input).focus();
  }

  /** @param {object} result */
  reply(result) {
    if (this.question === null || !this.gestures.isDeliberate) return;
    this.editor.postMessage({ number: this.question, result });
    this.fill("note", "");
    this.wait(null, true);
  }

  /** @param {number | null} question @param {boolean} isWorking */
  wait(question, isWorking) {
    this.question = question;
    byId("question").hidden = question === null;
    byId("working").hidden = !isWorking;
    document.body.classList.toggle("is-asking", question !== null);
  }
}

new EditorPanel();
