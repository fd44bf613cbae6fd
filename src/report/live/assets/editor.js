// The text of one file in CodeMirror, with marks and their notes. It knows nothing of saving.
"use strict";
/* global CodeMirror, PROLOG, make */
/* exported Editor */

/** @typedef {{kind: "asked" | "bug" | "error" | "warning", from: number, to: number, note: string | null}} Mark */

class Note extends CodeMirror.WidgetType {
  /** @param {string} text */
  constructor(text) {
    super();
    this.text = text;
  }

  toDOM() {
    return make("p", "complaint", this.text);
  }
}

class Editor {
  /** @type {ReturnType<typeof CodeMirror.StateEffect.define<typeof CodeMirror.Decoration.none>>} */
  static setMarks = CodeMirror.StateEffect.define();
  /** Marks move with the text as it is edited. */
  static marks = CodeMirror.StateField.define({
    create: () => CodeMirror.Decoration.none,
    update: (marks, { effects, changes }) => effects.find((effect) => effect.is(Editor.setMarks))?.value ?? marks.map(changes),
    provide: (field) => CodeMirror.EditorView.decorations.from(field),
  });

  /** @param {HTMLElement} parent @param {(text: string) => void} onEdit */
  constructor(parent, onEdit) {
    const { EditorView, Transaction, keymap } = CodeMirror;
    /** Tab indents once the person works here. Until then, and after Esc, it goes on to the next control. */
    this.holdsTab = false;
    this.key = "";
    this.shownMarks = "";
    this.extensions = [
      PROLOG,
      Editor.marks,
      CodeMirror.syntaxHighlighting(CodeMirror.classHighlighter),
      CodeMirror.lineNumbers(),
      CodeMirror.bracketMatching(),
      CodeMirror.highlightSpecialChars(),
      CodeMirror.history(),
      CodeMirror.indentUnit.of("    "),
      CodeMirror.placeholder("Type or paste a program here."),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The text of the file" }),
      keymap.of([
        { key: "Tab", run: (view) => this.holdsTab && CodeMirror.indentMore(view), shift: (view) => this.holdsTab && CodeMirror.indentLess(view) },
        ...CodeMirror.defaultKeymap,
        ...CodeMirror.historyKeymap,
      ]),
      EditorView.updateListener.of(({ transactions }) => {
        if (transactions.some((change) => change.docChanged && !change.annotation(Transaction.remote))) onEdit(this.text);
      }),
    ];
    this.view = new EditorView({ parent });
    const { contentDOM } = this.view;
    parent.addEventListener("pointerdown", () => (this.holdsTab = true));
    contentDOM.addEventListener("beforeinput", () => (this.holdsTab = true));
    contentDOM.addEventListener("keydown", ({ key }) => key === "Tab" || key === "Shift" || (this.holdsTab = key !== "Escape"));
    // Going to another window is no way out of the editor.
    contentDOM.addEventListener("blur", () => (this.holdsTab &&= document.activeElement === contentDOM));
  }

  get text() {
    return this.view.state.doc.toString();
  }

  get hasFocus() {
    return document.activeElement === this.view.contentDOM;
  }

  focus() {
    this.view.focus();
    this.holdsTab = true;
  }

  /** The one replacement that turns `old` into `text`, and spares their common ends. @param {string} old @param {string} text */
  static difference(old, text) {
    const most = Math.min(old.length, text.length);
    let [start, end] = [0, 0];
    while (start < most && old[start] === text[start]) start += 1;
    while (start + end < most && old.at(-1 - end) === text.at(-1 - end)) end += 1;
    return CodeMirror.ChangeSet.of({ from: start, to: old.length - end, insert: text.slice(start, text.length - end) }, old.length);
  }

  /** Shows `text` for a file, whose marks are for the text that was saved. Undo brings back what it replaces. @param {OpenFile} file @param {string} text */
  show(file, text) {
    if (file.key !== this.key) {
      this.view.setState(CodeMirror.EditorState.create({ doc: text, extensions: this.extensions }));
      [this.key, this.shownMarks] = [file.key, ""];
    } else if (text !== this.text) {
      const annotations = [CodeMirror.Transaction.remote.of(true), CodeMirror.isolateHistory.of("full")];
      this.view.dispatch({ changes: Editor.difference(this.text, text), annotations });
      this.shownMarks = "";
    }
    const marks = JSON.stringify([file.stamp, file.marks]);
    if (marks === this.shownMarks) return;
    this.shownMarks = marks;
    const edits = Editor.difference(file.text, text);
    // Within what differs, nobody can tell where a mark belongs.
    const ranges = file.marks.filter(({ from, to }) => to <= file.text.length && !edits.touchesRange(from, to)).flatMap((mark) => this.decorations(mark, edits));
    this.view.dispatch({ effects: Editor.setMarks.of(CodeMirror.Decoration.set(ranges, true)) });
  }

  /** @param {Mark} mark @param {CodeMirror.ChangeSet} edits */
  decorations(mark, edits) {
    const [{ Decoration }, { doc }] = [CodeMirror, this.view.state];
    const [from, to] = [edits.mapPos(mark.from), edits.mapPos(mark.to)];
    const [first, last] = [doc.lineAt(from), doc.lineAt(Math.max(from, to - 1))];
    const line = Decoration.line({ class: mark.kind === "asked" ? "current" : "marked" });
    const ranges = Array.from({ length: last.number - first.number + 1 }, (_, index) => line.range(doc.line(first.number + index).from));
    if (mark.kind !== "asked" && from < to) ranges.push(Decoration.mark({ tagName: "mark" }).range(from, to));
    if (mark.note) ranges.push(Decoration.widget({ widget: new Note(mark.note), block: true, side: 1 }).range(last.to));
    return ranges;
  }

  /** Scrolls the editor, and never the page, to the middle of a range, or to its start if it is too long. @param {number} from @param {number} to */
  reveal(from, to) {
    const scroll = (/** @type {number} */ tries) => {
      const { scrollDOM, state } = this.view;
      const [{ top }, { bottom }] = [from, to].map((at) => this.view.lineBlockAt(Math.min(at, state.doc.length)));
      scrollDOM.scrollTop = top - Math.max(0, (scrollDOM.clientHeight - (bottom - top)) / 2 - this.view.documentPadding.top);
      // The height of a line is only a guess until it has been drawn.
      if (tries > 1) requestAnimationFrame(() => scroll(tries - 1));
    };
    scroll(4);
  }
}
