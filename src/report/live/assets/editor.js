// The source: a listing, or a text to edit. A draft outlives a reload, and is saved only over the very
// text that it began from.
"use strict";
/* global byId */
/* exported Editor */

/** @typedef {{name: string, stamp: string, text: string, isChanged: boolean}} Draft */

class Editor {
  /** @param {Server} server */
  constructor(server) {
    this.server = server;
    this.area = /** @type {HTMLTextAreaElement} */ (byId("editor"));
    this.picker = /** @type {HTMLSelectElement} */ (byId("file"));
    /** @type {OpenFile[]} */
    this.files = [];
    /** @type {Place | null} */
    this.place = null;
    this.listed = "";
    /** @type {Draft | null} */
    this.draft = JSON.parse(sessionStorage.getItem("draft") ?? "null");
    this.area.value = this.draft?.text ?? "";

    this.picker.addEventListener("change", () => this.draw());
    this.area.addEventListener("input", () => this.keep(this.draft && { ...this.draft, text: this.area.value, isChanged: true }));
    this.area.addEventListener("keydown", (event) => {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.save();
    });
    byId("save").addEventListener("click", () => this.save());
    byId("discard").addEventListener("click", () => this.close());
    byId("overrule").addEventListener("click", () => {
      this.keep(this.draft && { ...this.draft, stamp: this.file?.stamp ?? "" });
      this.save();
    });
  }

  /** @returns {OpenFile | undefined} */
  get file() {
    return this.files[this.picker.selectedIndex];
  }

  /** @param {Draft | null} draft */
  keep(draft) {
    this.draft = draft;
    sessionStorage.setItem("draft", JSON.stringify(draft));
    this.draw();
  }

  async edit() {
    const text = await this.server.request(`/file/${this.picker.selectedIndex}`);
    if (text === null || this.draft?.isChanged) return;
    const wasOpen = this.draft !== null;
    /** @type {Draft} */
    const draft = { ...JSON.parse(text), isChanged: false };
    this.area.value = draft.text;
    this.keep(draft);
    if (!wasOpen) this.area.focus();
  }

  close() {
    this.keep(null);
    byId("edit").focus();
  }

  /** Whether the file now holds all that was typed. */
  async save() {
    const { draft } = this;
    if (!draft) return true;
    if (draft.isChanged && !(await this.server.act({ save: { name: draft.name, stamp: draft.stamp, text: draft.text } }))) return false;
    // More may have been typed meanwhile.
    if (this.draft?.text === draft.text) this.close();
    else this.keep(this.draft && { ...this.draft, stamp: this.file?.stamp ?? "" });
    return this.draft === null;
  }

  /** @param {OpenFile[]} files @param {Place | null} place */
  show(files, place) {
    const hasMoved = JSON.stringify(place) !== JSON.stringify(this.place);
    const name = this.draft?.name ?? (hasMoved && place ? files[place.file] : this.file)?.name;
    [this.files, this.place] = [files, place];
    this.picker.replaceChildren(...files.map((file) => new Option(file.name, "", false, file.name === name)));
    if (this.draft && this.draft.name !== this.file?.name) this.keep(null);
    if (this.draft && !this.draft.isChanged && this.draft.stamp !== this.file?.stamp) this.edit();
    this.draw();
    const row = /** @type {HTMLElement | null} */ (byId("listing").querySelector(".current") ?? byId("listing").querySelector(".marked"));
    if (hasMoved && row) byId("listing").scrollTop = row.offsetTop - byId("listing").clientHeight / 3;
  }

  draw() {
    const { draft, file, place } = this;
    const isOutrun = Boolean(draft?.isChanged && draft.stamp !== file?.stamp);
    for (const id of ["editor", "save", "discard"]) byId(id).hidden = !draft;
    byId("source").classList.toggle("editing", draft !== null);
    byId("edit").hidden = draft !== null;
    byId("conflict").hidden = !isOutrun;
    byId("listing").hidden = draft !== null && !isOutrun;
    this.picker.disabled = draft !== null || this.files.length < 2;
    if (this.listed !== (file?.listing ?? "")) byId("listing").innerHTML = this.listed = file?.listing ?? "";
    for (const row of byId("listing").querySelectorAll("[id]")) {
      const [fileNumber, line] = row.id.split("-").slice(1).map(Number);
      const isWithin = fileNumber === place?.file && line >= place.first && line <= place.last;
      row.classList.toggle("current", isWithin && !row.classList.contains("marked"));
    }
  }
}
