// The connection to `cutset serve`. The server keeps all state, so a reload or a second tab shows the same.
"use strict";
/* global Live */

class Server {
  /** @param {(state: State) => void} onState @param {(trouble: string) => void} onTrouble */
  constructor(onState, onTrouble) {
    this.onState = onState;
    this.onTrouble = onTrouble;
    this.token = new URLSearchParams(location.search).get("token") ?? "";
    /** @type {State | null} */
    this.state = null;
    this.isSending = false;
    this.isLost = false;
  }

  /** Null if it is refused, or the server is gone. @param {string} path @param {unknown} [body] */
  async request(path, body) {
    const address = `${path}?${new URLSearchParams({ token: this.token, have: String(this.state?.version) })}`;
    const post = { method: "POST", body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
    // The server would close the connection on a request this large, and give no reason.
    if (new Blob([post.body ?? ""]).size > 2 ** 22) return (this.onTrouble("A request may hold at most 4 MiB."), null);
    try {
      const response = await fetch(address, body === undefined ? {} : post);
      const text = await response.text();
      if (this.isLost) this.onTrouble("");
      this.isLost = false;
      if (response.ok) return text;
      this.onTrouble(text);
    } catch {
      this.isLost = true;
      this.onTrouble("cutset does not answer. If it was stopped, start it again and open its new address.");
    }
    return null;
  }

  /** A state holds only the stamp of each text. Whether the server still had them all. @param {OpenFile[]} files */
  async addTexts(files) {
    for (const [number, file] of files.entries()) {
      const known = this.state?.view.files.find(({ stamp }) => stamp === file.stamp);
      const { stamp, text } = known ?? JSON.parse((await this.request(`/file/${number}`)) ?? "{}");
      if (stamp !== file.stamp) return false;
      file.text = text;
    }
    return true;
  }

  /** Whether the server took it. @param {string} path @param {unknown} [body] @returns {Promise<boolean>} */
  async exchange(path, body) {
    const text = await this.request(path, body);
    /** @type {State | null} */
    const state = text ? JSON.parse(text) : null;
    if (state && !(await this.addTexts(state.view.files))) return this.exchange("/state");
    if (state && state.version > (this.state?.version ?? -1)) {
      this.state = state;
      this.onState(state);
    }
    return text !== null;
  }

  /** Whether it was carried out. Only one is sent at a time. @param {unknown} action */
  async act(action) {
    if (this.isSending) return false;
    this.isSending = true;
    let isTaken = await this.exchange("/do", { turn: this.state?.turn, action });
    this.isSending = false;
    while (isTaken && this.state?.is_busy) isTaken = await this.exchange("/state");
    return isTaken && !this.state?.view.notice;
  }

  stop() {
    return this.exchange("/stop", null);
  }

  /** @param {string | null} line */
  giveLine(line) {
    return this.exchange("/line", line);
  }

  /** Long polling: the server holds each request briefly, until something changes. */
  async follow() {
    for (;;) {
      const pause = (await this.exchange("/state")) && !document.hidden ? 20 : 1000;
      await new Promise((resume) => setTimeout(resume, pause));
    }
  }
}

new Live((onState, onTrouble) => new Server(onState, onTrouble)).start();
