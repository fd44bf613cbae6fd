// Takes the place of the server: the workbench is in a Web Worker, and the files are in the browser's storage.
"use strict";
/* global Drafts, FIRST_LESSON, Links, Live, MODULE_BYTES, Shelf, Stored, byId */

/** The stamp of a text that the worker has not seen yet. */
const LOADING = "loading";
const BUSY_DELAY_MS = 70;

class Playground {
  /** @param {(state: State) => void} onState @param {(trouble: string) => void} onTrouble */
  constructor(onState, onTrouble) {
    this.onState = onState;
    this.onTrouble = onTrouble;
    /** @type {State | null} */
    this.state = null;
    this.isSending = false;
    this.ticket = "";
    /** The name under which the program waits for a line. */
    this.reader = "";
    /** Ends the wait for the order under way. @type {((isDone: boolean) => void) | null} */
    this.finish = null;
    this.startedAt = 0;
    /** The query that was shown while the worker loaded. @type {Shown["query"] | null} */
    this.firstQuery = null;
    /** The time under which the worker offers that query. */
    this.firstQueryTime = "";
    /** The text of each file as this tab last stored or found it. @type {Map<string, string>} */
    this.texts = new Map();
    this.opened = Promise.resolve(false);
    this.worker = this.startWorker();
  }

  startWorker() {
    const worker = new Worker("worker.js");
    worker.addEventListener("message", ({ data }) => this.receive(data));
    worker.addEventListener("error", (event) => this.recover(event.message ?? "worker.js could not be fetched"));
    return worker;
  }

  /** Starts again after the worker has failed, unless it never got as far as to open a program. @param {string} cause */
  async recover(cause) {
    const wasOpen = byId("loading").hidden;
    this.worker.terminate();
    this.finish?.(false);
    if (wasOpen) {
      this.worker = this.startWorker();
      await this.open(Shelf.last());
    }
    this.onTrouble(wasOpen ? `cutset has failed, and has started again. Your text is kept. ${cause}` : `cutset could not start: ${cause}`);
  }

  /** @param {{loaded?: number, trouble?: string, reader?: string, state?: string, isDone?: boolean}} message */
  receive({ loaded, trouble, reader, state, isDone }) {
    if (loaded) /** @type {HTMLProgressElement} */ (byId("loaded")).value = loaded / MODULE_BYTES;
    if (trouble) setTimeout(() => this.onTrouble(trouble), BUSY_DELAY_MS);
    if (reader) this.reader = reader;
    if (isDone) this.finish?.(true);
    if (state) this.show(this.keep(JSON.parse(state)));
  }

  /** Stores the texts of a state, and which program is open. @param {State & {texts: {text: string}[]}} state */
  keep(state) {
    const { files, query, original } = state.view;
    files.forEach((file, index) => {
      file.text = state.texts[index].text;
      const draft = Stored.read(`draft ${file.key}`);
      if (draft?.stamp === LOADING) Drafts.keep(file, draft.text, file.stamp);
      if (file.is_missing || this.keepText(file) || file.text === original) return;
      state.view.trouble ??= "The browser would not keep this program. Download it before you close the tab.";
    });
    // As a new offer, it would replace what has been typed meanwhile.
    if (query.time === (this.firstQueryTime ||= query.time) && this.firstQuery) state.view.query = this.firstQuery;
    if (files[0]) Stored.write("open", { name: files[0].name, query: query.text });
    return state;
  }

  /** Whether it is stored. A text that has not changed here never replaces what another tab has saved. @param {OpenFile} file */
  keepText({ name, text }) {
    const isKept = (this.texts.has(name) ? this.texts.get(name) === text : name in Shelf.files()) || Shelf.keep(name, text);
    if (isKept) this.texts.set(name, text);
    return isKept;
  }

  /** @param {State} state */
  show(state) {
    const is_busy = this.finish !== null && byId("loading").hidden;
    const seconds = Math.floor((performance.now() - this.startedAt) / 1000);
    this.state = { ...state, is_busy, is_reading: is_busy && this.reader !== "", seconds };
    this.onState(this.state);
  }

  /** Whether the worker has carried it out. Whatever it was doing unasked gives way. @param {object} order @returns {Promise<boolean>} */
  send(order) {
    URL.revokeObjectURL(this.ticket);
    [this.ticket, this.startedAt] = [URL.createObjectURL(new Blob()), performance.now()];
    this.worker.postMessage({ ...order, ticket: this.ticket });
    const timer = setInterval(() => this.state && this.show(this.state), BUSY_DELAY_MS);
    return new Promise((resolve) => {
      this.finish = (isDone) => {
        clearInterval(timer);
        [this.finish, this.reader] = [null, ""];
        resolve(isDone);
      };
    });
  }

  /** @param {Opening} opening */
  async open(opening) {
    URL.revokeObjectURL(this.ticket);
    while (this.finish) await new Promise((resume) => setTimeout(resume, BUSY_DELAY_MS));
    this.texts.clear();
    this.opened = this.send({ open: opening });
    if (await this.opened) byId("loading").hidden = true;
    // Registered now, it finds the files in the browser's cache. A frame or a plain http address may be refused one.
    (async () => navigator.serviceWorker.register("offline.js"))().catch(() => {});
    return this.opened;
  }

  /** Whether it was carried out. @param {any} action */
  async act(action) {
    if (this.isSending) return false;
    this.isSending = true;
    const isOpen = await this.opened;
    this.isSending = false;
    if (!isOpen) return false;
    if (this.finish) return (this.onTrouble("cutset is still at work. Wait, or press Stop."), false);
    if (action.save?.stamp === LOADING) action.save.stamp = this.state?.view.files[0].stamp;
    return (await this.send({ action, turn: this.state?.turn })) && !this.state?.view.notice;
  }

  async stop() {
    if (this.finish) URL.revokeObjectURL(this.ticket);
  }

  /** @param {string | null} line */
  async giveLine(line) {
    navigator.serviceWorker?.controller?.postMessage({ reader: this.reader, line });
    this.reader = "";
  }

  /** Shows the program at once, and opens it when the worker is ready. A link's query is run. */
  async follow() {
    let [link, trouble] = [/** @type {Link | null} */ (null), ""];
    try {
      link = Links.read(location.hash);
    } catch {
      trouble = "This link is cut short or badly encoded, so its program was not opened.";
    }
    const opening = link ? Shelf.ofLink(link) : Shelf.last();
    const { name, query } = opening;
    const text = opening.files[name] ?? (name === FIRST_LESSON.name ? FIRST_LESSON.text : "");
    const files = [{ name, key: `/${name}`, stamp: Stored.read(`draft /${name}`)?.stamp ?? LOADING, text, is_missing: false, marks: [] }];
    this.firstQuery = { text: query, time: String(Date.now()) };
    const panels = { lessons: "", dialogue: "", race: "", sight: null, notice: null, trouble: null, original: null, has_tests: false };
    const view = { ...panels, phase: /** @type {const} */ ("query"), query: this.firstQuery, strategy: "auto", has_lessons: true, files };
    this.show({ version: 0, turn: 0, is_busy: false, is_reading: false, seconds: 0, transcript: "", view });
    await this.open(opening);
    if (trouble) this.onTrouble(trouble);
    if (link?.goal) await this.act({ run: link.goal });
  }
}

/** The buttons that only the playground has. @param {Live} live @param {Playground} playground */
function addControls(live, playground) {
  const field = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (byId(id));
  const texts = () => live.source.files.map((file) => Drafts.of(file)?.text ?? file.text);
  byId("upload").addEventListener("click", () => field("chooser").click());
  byId("chooser").addEventListener("change", async () => {
    const [file] = field("chooser").files ?? [];
    if (file?.size > 2 ** 22) live.warn(`${file.name} is not opened: the playground takes files of at most 4 MiB.`);
    else if (file) await playground.open(await Shelf.ofFile(file));
    field("chooser").value = "";
  });
  byId("download").addEventListener("click", () => {
    const href = URL.createObjectURL(new Blob([live.source.editor.text], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: live.source.file?.name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
  const showLink = () => {
    const link = { code: texts()[0], goal: live.query.value, tests: field("link-tests").value };
    [field("link").value, field("embed").value] = [Links.write(link), Links.embed(link)];
  };
  byId("share").addEventListener("click", () => {
    field("link-tests").value = texts()[1] ?? field("link-tests").value;
    showLink();
    /** @type {HTMLDialogElement} */ (byId("sharing")).showModal();
    field("link").select();
  });
  byId("link-tests").addEventListener("input", showLink);
  for (const id of ["link", "embed"]) byId(id).addEventListener("focus", () => field(id).select());
  addEventListener("hashchange", () => location.reload());
}

{
  const live = new Live((onState, onTrouble) => new Playground(onState, onTrouble));
  addControls(live, /** @type {Playground} */ (live.server));
  live.start();
}
