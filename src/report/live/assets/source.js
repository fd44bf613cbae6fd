// The pane with the source: which file it shows, and how a text is saved or replaced. Whatever text is replaced,
// in the editor or on the disk, becomes an earlier version.
"use strict";
/* global Drafts, Editor, byId */
/* exported Source */

class Source {
  /** @param {Connection} server */
  constructor(server) {
    this.server = server;
    this.picker = /** @type {HTMLSelectElement} */ (byId("file"));
    this.versions = /** @type {HTMLSelectElement} */ (byId("versions"));
    /** @type {OpenFile[]} */
    this.files = [];
    /** The first file's text as it came, in a lesson, a link or an upload. @type {string | null} */
    this.original = null;
    /** The marks that were last brought into view. */
    this.revealed = "";
    this.isDraftKept = true;
    this.editor = new Editor(byId("editor"), (text) => this.setText(text));

    this.picker.addEventListener("change", () => (this.draw(), this.reveal()));
    this.versions.addEventListener("change", () => this.replaceText(this.versions.value));
    byId("save").addEventListener("click", () => this.save());
    byId("discard").addEventListener("click", () => this.file && this.replaceText(this.file.text));
    byId("overrule").addEventListener("click", () => {
      if (this.file) Drafts.keep(this.file, this.editor.text, this.file.stamp);
      this.save();
    });
    document.addEventListener("keydown", (event) => {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.save();
    });
    // Another tab has changed a draft.
    addEventListener("storage", () => this.draw());
    new ResizeObserver(() => this.reveal()).observe(byId("editor"));
  }

  /** @returns {OpenFile | undefined} */
  get file() {
    return this.files[this.picker.selectedIndex];
  }

  /** @param {string} text */
  setText(text) {
    if (this.file) this.isDraftKept = Drafts.keep(this.file, text);
    this.drawControls();
  }

  /** @param {string} text */
  replaceText(text) {
    if (this.file) Drafts.addVersion(this.file, this.editor.text);
    this.setText(text);
    this.draw();
    this.editor.focus();
  }

  /** What a save would write, if anything. A deleted file is written again only while it is shown. @param {OpenFile} file */
  unsaved(file) {
    return Drafts.of(file) ?? (file.is_missing && file.text && file.key === this.file?.key ? file : null);
  }

  /** Whether the files now hold all that was typed. */
  async save() {
    for (const file of this.files) {
      const draft = this.unsaved(file);
      if (!draft) continue;
      const { stamp, text } = draft;
      const isSaved = await this.server.act({ save: { name: file.name, stamp, text } });
      if (!isSaved) {
        this.picker.selectedIndex = Math.max(0, this.files.findIndex(({ key }) => key === file.key));
        this.draw();
        return false;
      }
      Drafts.addVersion(file, text);
      // More may have been typed meanwhile.
      const saved = this.files.find((other) => other.key === file.key && other.text === text);
      if (saved) Drafts.keep(saved, Drafts.of(saved)?.text ?? text, saved.stamp);
    }
    this.draw();
    return true;
  }

  /** The marks to look at: those of the dialogue, or else the first error. @param {OpenFile} file */
  static mainMarks({ marks }) {
    const ofDialogue = marks.filter(({ kind }) => kind === "asked" || kind === "bug");
    return ofDialogue.length > 0 ? ofDialogue : marks.filter(({ kind }) => kind === "error").slice(0, 1);
  }

  /** @param {OpenFile[]} files @param {string | null} original */
  show(files, original) {
    for (const old of this.files) {
      if (files.some(({ key, stamp }) => key === old.key && stamp !== old.stamp)) Drafts.addVersion(old, old.text);
    }
    const marked = files.find((file) => file.marks.some(({ kind }) => kind === "asked" || kind === "bug")) ?? files.find((file) => Source.mainMarks(file).length > 0);
    const marks = JSON.stringify(marked ? [marked.key, Source.mainMarks(marked)] : null);
    const hasMoved = marks !== this.revealed && !this.editor.hasFocus;
    const key = ((hasMoved ? marked : null) ?? this.file ?? files.find(Drafts.of))?.key;
    // An open menu would close if its options were replaced.
    if (String(files.map((file) => file.key)) !== String(this.files.map((file) => file.key))) {
      this.picker.replaceChildren(...files.map((file) => new Option(file.name)));
    }
    [this.files, this.original, this.revealed] = [files, original, marks];
    this.picker.selectedIndex = Math.max(0, files.findIndex((file) => file.key === key));
    this.draw();
    if (hasMoved) this.reveal();
  }

  /** Scrolls to the marks, unless the person is typing. */
  reveal() {
    const marks = this.file && !this.editor.hasFocus ? Source.mainMarks(this.file) : [];
    if (marks.length > 0) this.editor.reveal(Math.min(...marks.map(({ from }) => from)), Math.max(...marks.map(({ to }) => to)));
  }

  draw() {
    const { file } = this;
    byId("editor").hidden = !file;
    if (file) this.editor.show(file, Drafts.of(file)?.text ?? file.text);
    this.drawControls();
    const describe = (/** @type {Version} */ { time, text }) => {
      const when = new Date(time).toLocaleString([], { dateStyle: "short", timeStyle: "medium" });
      return { label: `${when}, ${text.trimEnd().split("\n").length} lines`, text };
    };
    const lesson = this.original === null || file !== this.files[0] ? [] : [{ label: "The program as it came", text: this.original }];
    const earlier = (file ? Drafts.versions(file) : []).filter(({ text }) => text !== this.original).map(describe);
    const choices = [...earlier, ...lesson].filter(({ text }) => text !== this.editor.text);
    this.versions.replaceChildren(this.versions.options[0], ...choices.map(({ label, text }) => new Option(label, text)));
    this.versions.selectedIndex = 0;
    this.versions.hidden = choices.length === 0;
  }

  drawControls() {
    const { file } = this;
    const draft = file ? Drafts.of(file) : null;
    const isOutrun = draft !== null && draft.stamp !== file?.stamp;
    this.files.forEach((each, index) => (this.picker.options[index].text = each.name + (Drafts.of(each) ? " •" : "")));
    this.picker.disabled = this.files.length < 2;
    byId("save").hidden = !this.files.some((each) => this.unsaved(each));
    byId("discard").hidden = !draft;
    byId("missing").hidden = !file?.is_missing;
    byId("unkept").hidden = this.isDraftKept || !draft;
    byId("conflict").hidden = !isOutrun;
    byId("theirs").textContent = isOutrun ? (file?.text ?? "") : "";
  }
}
