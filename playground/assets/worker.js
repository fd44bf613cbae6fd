// The Web Worker that holds the workbench. It carries out one message of the page at a time, and posts what is to be seen.
"use strict";
/* global Scryers, bindings */

/**
 * A worker hears no message while it works. So each message brings a ticket, which is the address of a blob. The
 * page revokes that to say that the work is to stop, and the worker can find that out without waiting.
 * @typedef {{ticket: string} & ({open: Opening} | {action: unknown, turn: number})} Order
 */

const LOOK_INTERVAL_MS = 100;

/** Null if it is not to be had. @param {string} address */
function fetchNow(address) {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", address, false);
    request.send();
    return request.status === 200 ? request.responseText : null;
  } catch {
    return null;
  }
}

async function download() {
  const response = await fetch("cutset.bin");
  if (!response.ok || !response.body) throw new Error(`cutset.bin could not be fetched (status ${response.status})`);
  let loaded = 0;
  const counter = new TransformStream({ transform: (chunk, next) => (postMessage({ loaded: (loaded += chunk.length) }), next.enqueue(chunk)) });
  const bytes = response.body.pipeThrough(counter).pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(bytes, { headers: { "Content-Type": "application/wasm" } }));
}

class Desk {
  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.ticket = "";
    this.isRevoked = false;
    this.nextLook = 0;
    this.isActing = false;
    this.scryers = new Scryers(module, () => this.mustStop());
    const { scryers } = this;
    this.calls = bindings({
      milliseconds_elapsed: () => performance.now(),
      milliseconds_since_1970: () => Date.now(),
      start_worker: scryers.start_worker.bind(scryers),
      receive_frame: scryers.receive_frame.bind(scryers),
      cause_of_death: scryers.cause_of_death.bind(scryers),
      end_worker: scryers.end_worker.bind(scryers),
      read_line: () => this.readLine(),
      fail: (/** @type {string} */ message) => {
        throw new Error(message);
      },
    });
    this.calls.initSync({ module });
  }

  post(isDone = false) {
    postMessage({ state: this.calls.state(), isDone });
  }

  mustStop() {
    if (performance.now() >= this.nextLook) {
      this.isRevoked ||= fetchNow(this.ticket) === null;
      if (this.isActing) this.post();
      this.nextLook = performance.now() + LOOK_INTERVAL_MS;
    }
    if (this.isRevoked) this.calls.interrupt();
    return this.isRevoked;
  }

  /** Waits for a line from the page, by way of `offline.js`. Undefined at the end of the input. */
  readLine() {
    const reader = Math.random().toString(36).slice(2);
    postMessage({ reader, state: this.calls.state() });
    while (!this.mustStop()) {
      const reply = fetchNow(`line?${reader}`);
      if (reply === null) postMessage({ trouble: "The program reads input, and this browser has no way to give it any here." });
      if (reply !== "") return JSON.parse(reply ?? "null") ?? undefined;
    }
    return undefined;
  }

  /** @param {Order} order */
  carryOut(order) {
    Object.assign(this, { ticket: order.ticket, isRevoked: false, nextLook: performance.now() + LOOK_INTERVAL_MS });
    if ("open" in order) {
      this.calls.open(JSON.stringify(order.open));
    } else {
      this.isActing = true;
      const refusal = this.calls.act(JSON.stringify({ turn: order.turn, action: order.action }));
      this.isActing = false;
      if (refusal) postMessage({ trouble: refusal });
    }
    this.post(true);
    this.scryers.boot();
    this.workAhead(order.ticket);
  }

  /** Does a piece at a time, so that a message can come between two. @param {string} ticket */
  workAhead(ticket) {
    setTimeout(() => {
      this.nextLook = performance.now() + LOOK_INTERVAL_MS;
      if (ticket !== this.ticket || this.isRevoked || !this.calls.work_ahead()) return;
      this.post();
      this.workAhead(ticket);
    });
  }
}

const desk = download().then((module) => new Desk(module));
addEventListener("message", async ({ data }) => (await desk).carryOut(data));
// The page hears of errors, and not of rejected promises.
addEventListener("unhandledrejection", (event) => reportError(event.reason));
