// The window on a figure. Left to itself, it shows all of the figure if that can be read, and
// otherwise what is in question, with a map of the rest.
"use strict";
/* exported Camera */

/** @typedef {{x: number, y: number, width: number, height: number}} Box */

class Camera {
  /** @param {HTMLElement} canvas @param {SVGSVGElement} map */
  constructor(canvas, map) {
    this.canvas = canvas;
    this.map = map;
    /** @type {SVGSVGElement | null} */
    this.figure = null;
    this.scale = 1;
    /** The scale that the reader has asked for. @type {number | "fit" | null} */
    this.wish = null;
    /** @type {Box | null} */
    this.subject = null;
    this.isAsking = false;
    this.seen = Camera.rectangle({ x: 0, y: 0, width: 0, height: 0 });
    this.seen.classList.add("seen");

    canvas.addEventListener("scroll", () => this.markSeen());
    canvas.addEventListener("pointermove", (event) => {
      if (event.pointerType === "mouse" && event.buttons === 1) {
        canvas.scrollBy(-event.movementX, -event.movementY);
      }
    });
    map.addEventListener("click", (event) => {
      const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM()?.inverse());
      this.centre(x, y, "instant");
    });
    new ResizeObserver(() => this.aim("instant")).observe(canvas.parentElement ?? canvas);
  }

  /** @param {Box} box */
  static rectangle({ x, y, width, height }) {
    const rectangle = document.createElementNS("http://www.w3.org/2000/svg", "rect");
    for (const [name, value] of Object.entries({ x, y, width, height })) {
      rectangle.setAttribute(name, String(value));
    }
    return rectangle;
  }

  /** Turns to `figure`, whose marks have been set. @param {SVGSVGElement} figure @param {boolean} keepsScroll */
  show(figure, keepsScroll) {
    const behaviour = figure === this.figure && this.subject ? "smooth" : "instant";
    this.figure = figure;
    const boxes = [...figure.querySelectorAll("rect")].filter((box) => box.classList.contains("box"));
    const markOf = (/** @type {Element} */ box) => box.parentElement?.dataset.mark ?? "";
    const marked = (/** @type {string} */ mark) => boxes.find((box) => markOf(box) === mark);
    const trial = /** @type {SVGGraphicsElement | null} */ (figure.querySelector(".tags.Ct > g") && figure.querySelector(".cut.Ct"));
    this.subject = (marked("q") ?? marked("b") ?? trial ?? marked("w") ?? marked("s"))?.getBBox() ?? null;
    this.isAsking = Boolean(marked("q") ?? trial);
    if (keepsScroll) this.subject = null;
    const dots = boxes.map((box) => {
      const dot = Camera.rectangle(box.getBBox());
      dot.dataset.mark = markOf(box);
      return dot;
    });
    this.map.replaceChildren(...dots, this.seen);
    this.aim(matchMedia("(prefers-reduced-motion: reduce)").matches ? "instant" : behaviour);
  }

  /** @param {ScrollBehavior} behaviour */
  aim(behaviour) {
    if (!this.figure || this.canvas.offsetHeight === 0) return;
    const { width, height } = this.figure.viewBox.baseVal;
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const whole = Math.min((this.canvas.offsetWidth - 1) / width, (this.canvas.offsetHeight - 1) / height);
    // At a scale of `usual`, a label is as large as the text of the page.
    const usual = rem / 15;
    // No label is under 14 pixels, unless the one in question would then not fit across.
    const least = Math.max(14 / 15, 0.8 * usual);
    const across = (this.canvas.offsetWidth - 24) / Math.min(this.subject?.width ?? 1, 560);
    // With nothing in question, the shape matters more than the size: down to 10 pixels, or 6 on a phone.
    const leastOfWhole = this.isAsking ? least : (innerWidth < 600 ? 6 : 10) / 15;
    const legible = whole >= leastOfWhole ? Math.min(whole, 1.3 * usual) : Math.min(least, across);
    this.scale = this.wish === "fit" ? Math.min(whole, 1.3 * usual) : (this.wish ?? legible);
    this.figure.style.width = `${width * this.scale}px`;
    this.figure.style.height = `${height * this.scale}px`;

    this.map.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.map.toggleAttribute("hidden", this.scale <= whole);
    if (this.subject) {
      this.centre(this.subject.x + this.subject.width / 2, this.subject.y + this.subject.height, behaviour);
    }
    this.markSeen();
  }

  /** @param {number} x @param {number} y @param {ScrollBehavior} behavior */
  centre(x, y, behavior) {
    const { clientWidth, clientHeight } = this.canvas;
    this.canvas.scrollTo({ left: x * this.scale - clientWidth / 2, top: y * this.scale - clientHeight * 0.45, behavior });
  }

  markSeen() {
    const { scrollLeft: x, scrollTop: y, clientWidth: width, clientHeight: height } = this.canvas;
    for (const [name, value] of Object.entries({ x, y, width, height })) {
      this.seen.setAttribute(name, String(value / this.scale));
    }
  }

  /** @param {number} factor */
  zoom(factor) {
    this.wish = Math.min(Math.max(this.scale * factor, 0.05), 6);
    this.aim("instant");
  }

  /** Shows the whole figure, or goes back to following the dialogue. */
  toggleFit() {
    this.wish = this.wish === "fit" ? null : "fit";
    this.aim("instant");
  }
}
