// Where the panes are, how large, and which are folded. The browser keeps what the person chooses.
"use strict";
/* global Stored, byId */
/* exported Panes */

class Panes {
  /** The least and the most of its parent that a pane can be given. */
  static SHARES = [0.12, 0.85];
  static KEY_STEP = 0.03;

  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    /** A share is kept for each pane in each arrangement. @type {{shares: Record<string, number>, folded: string[]}} */
    this.choices = Stored.read("panes") ?? { shares: {}, folded: [] };
    this.phase = "query";
    /** Each splitter, with the pane that it sizes. */
    this.splitters = [[byId("columns"), byId("side")], [byId("rows"), byId("source")]];
    for (const [splitter, pane] of this.splitters) this.listenTo(splitter, pane);
    for (const id of ["source", "stage"]) {
      byId(`fold-${id}`).addEventListener("click", () => this.fold(id, !this.choices.folded.includes(id)));
    }
  }

  /** @param {string} id @param {boolean} isFolded */
  fold(id, isFolded) {
    this.choices.folded = [...this.choices.folded.filter((other) => other !== id), ...(isFolded ? [id] : [])];
    Stored.write("panes", this.choices);
    this.arrange(this.phase);
  }

  /** @param {HTMLElement} pane */
  nameOf(pane) {
    return `${pane.id} ${pane.parentElement?.id} ${this.phase}`;
  }

  /** @param {HTMLElement} splitter @param {HTMLElement} pane */
  listenTo(splitter, pane) {
    const [start, length] = /** @type {["left", "width"] | ["top", "height"]} */ (splitter.ariaOrientation === "vertical" ? ["left", "width"] : ["top", "height"]);
    /** Moves the splitter by some pixels, and by a share of the whole. With neither, the pane gets its usual size. */
    const move = (pixels = 0, share = 0) => {
      const [own, sized, whole] = [splitter, pane, pane.parentElement ?? pane].map((part) => part.getBoundingClientRect());
      const wanted = sized[length] / whole[length] + Math.sign(own[start] - sized[start]) * (pixels / whole[length] + share);
      if (pixels || share) this.choices.shares[this.nameOf(pane)] = Math.min(Math.max(wanted, Panes.SHARES[0]), Panes.SHARES[1]);
      else delete this.choices.shares[this.nameOf(pane)];
      Stored.write("panes", this.choices);
      this.arrange(this.phase);
    };
    splitter.addEventListener("pointerdown", (event) => (event.preventDefault(), splitter.setPointerCapture(event.pointerId)));
    splitter.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
      const own = splitter.getBoundingClientRect();
      const pixels = (start === "left" ? clientX : clientY) - own[start] - own[length] / 2;
      if (pixels && splitter.hasPointerCapture(pointerId)) move(pixels);
    });
    splitter.addEventListener("dblclick", () => move());
    splitter.addEventListener("keydown", (event) => {
      const direction = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, Enter: 0 }[event.key];
      if (direction === undefined) return;
      event.preventDefault();
      move(0, direction * Panes.KEY_STEP);
    });
    splitter.addEventListener("focus", () => this.arrange(this.phase));
  }

  /** The tree gets the whole of the wide column during the questions, and a race always. @param {string} phase */
  arrange(phase) {
    this.phase = phase;
    const { folded, shares } = this.choices;
    for (const id of ["source", "stage"]) {
      byId(id).classList.toggle("folded", folded.includes(id));
      byId(`fold-${id}`).ariaExpanded = String(!folded.includes(id));
    }
    const [source, rows, hasTree] = [byId("source"), byId("rows"), !byId("stage").hidden && !folded.includes("stage")];
    const home = !byId("race").hidden || (hasTree && phase === "question") ? "side" : "wide";
    if (source.parentElement?.id !== home) {
      const wasTyping = this.editor.hasFocus;
      if (home === "side") byId(home).append(rows, source);
      else byId(home).prepend(source, rows);
      if (wasTyping) this.editor.focus();
    }
    rows.hidden = folded.includes("source") || (home === "wide" && !hasTree);
    for (const [splitter, pane] of this.splitters) {
      const share = splitter.hidden ? undefined : shares[this.nameOf(pane)];
      pane.classList.toggle("sized", share !== undefined);
      pane.style.setProperty("--share", `${100 * (share ?? 0)}%`);
      const length = splitter.ariaOrientation === "vertical" ? "offsetWidth" : "offsetHeight";
      splitter.ariaValueNow = String(Math.round((100 * pane[length]) / (pane.parentElement?.[length] || 1)));
    }
  }
}
