// The pane with the tree, for the recorded page and the live one: as an outline, drawn, or as its line graph.
"use strict";
/* global Camera, Stored */
/* exported Stage, byId, make, onKeys, turnTheme */

/**
 * @typedef {"outlined" | "proof" | "execution"} View
 * `tree` is what the tree is called. A graph that is no line graph has none, and no outline.
 * @typedef {{figure: SVGSVGElement, outline: Element | null, tree: string | null, title: string}} Drawing
 * A button's id, the keys that do the same, and what they do.
 * @typedef {[string, string[], () => void]} Command
 */

/** @param {string} id */
function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/** @param {string} tag @param {string} className @param {(string | Node)[]} children */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

function turnTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
  Stored.write("theme", style.colorScheme);
}

document.documentElement.style.colorScheme = Stored.read("theme") ?? "";

/** Gives each command its button and its keys, which stay letters wherever text is typed. @param {Command[]} commands */
function onKeys(commands) {
  for (const [id, , command] of commands) {
    if (id) byId(id).addEventListener("click", command);
  }
  document.addEventListener("keydown", (event) => {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const command = commands.find(([, keys]) => keys.includes(key));
    const isTyped = event.target instanceof Element && event.target.matches("input, textarea, [contenteditable]");
    if (!command || isTyped || event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    event.preventDefault();
    command[2]();
  });
}

class Stage {
  /** @param {View} view @param {(view: View, theory: boolean) => void} [onChoice] */
  constructor(view, onChoice = () => {}) {
    this.view = view;
    this.theory = false;
    /** @type {Drawing | null} */
    this.drawing = null;
    this.camera = new Camera(byId("canvas"), /** @type {SVGSVGElement} */ (document.querySelector("svg#map")));
    const choose = (/** @type {View} */ view, theory = this.theory) => {
      [this.view, this.theory] = [view, theory];
      onChoice(view, theory);
      this.draw(false);
    };
    const fit = () => {
      this.camera.toggleFit();
      this.draw(false);
    };
    onKeys([
      ["outlined", ["o"], () => choose("outlined")],
      ["proof", [], () => choose("proof")],
      ["execution", [], () => choose("execution")],
      ["", ["v"], () => choose(this.view === "proof" ? "execution" : "proof")],
      ["theory", ["t"], () => choose(this.view, !this.theory)],
      ["larger", ["+", "="], () => this.camera.zoom(1.25)],
      ["smaller", ["-"], () => this.camera.zoom(0.8)],
      ["fit", ["f"], fit],
    ]);
  }

  /** Its marks have been set. @param {Drawing} drawing @param {boolean} [keepsScroll] */
  show(drawing, keepsScroll = false) {
    this.drawing = drawing;
    this.draw(keepsScroll);
  }

  /** The labels of Cc, Ct and Ce. @param {string[][]} states */
  showStates(states) {
    byId("cuts").querySelectorAll("dd").forEach((line, index) => (line.textContent = line.title = states[index].join("  ∧  ")));
  }

  /** @param {boolean} keepsScroll */
  draw(keepsScroll) {
    if (!this.drawing) return;
    const { figure, outline, tree, title } = this.drawing;
    const view = tree === null ? "execution" : this.view;
    document.body.classList.toggle("plain", tree !== null && !this.theory);
    for (const id of ["views", "theory"]) byId(id).hidden = tree === null;
    for (const id of ["outlined", "proof", "execution"]) byId(id).ariaPressed = String(id === view);
    byId("theory").ariaPressed = String(this.theory);
    byId("fit").ariaPressed = String(this.camera.wish === "fit");
    for (const id of ["canvas", "zoom"]) byId(id).hidden = view === "outlined";
    byId("outlines").hidden = view !== "outlined";
    for (const each of byId("window").querySelectorAll(".figure, .outline")) {
      each.toggleAttribute("hidden", each !== figure && each !== outline);
    }
    figure.classList.toggle("proof", view !== "execution");
    figure.classList.toggle("execution", view === "execution");
    const [claims, rules] = tree === "Proof tree" ? ["goals", "clauses"] : ["calls", "predicates"];
    const isSwapped = tree !== null && view === "execution";
    byId("caption").textContent = isSwapped ? `The ${rules} are the vertices, and ${claims} are the edges.` : title;
    if (view !== "outlined") return this.camera.show(figure, keepsScroll);
    byId("map").toggleAttribute("hidden", true);
    const row = /** @type {HTMLElement | null | undefined} */ (outline?.querySelector('[data-mark="q"], [data-shape="b"]'));
    const pane = byId("outlines");
    const below = (row?.getBoundingClientRect().top ?? 0) - pane.getBoundingClientRect().top;
    if (row && !keepsScroll && (below < 0 || below > pane.clientHeight - row.offsetHeight)) pane.scrollTop += below - pane.clientHeight / 2;
  }
}
