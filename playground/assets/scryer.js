// Prolog workers. Each is an instance of the module with its own memory, so one that fails takes nothing with it.
// These are the functions that `src/system/browser.rs` imports.
"use strict";
/* global bindings */
/* exported Scryers */

/**
 * What `bindings` gives, and the exports of its instance.
 * @typedef {{calls: any, exports: WebAssembly.Exports, memory: WebAssembly.Memory}} Bound
 * @typedef {{limit: number, frames: Uint8Array[], reply: Uint8Array | null, bound: Bound | null, death?: string}} Scryer
 */

const PAGE_BYTES = 65536;

class Scryers {
  /** @param {WebAssembly.Module} module @param {() => boolean} mustStop is called about once a millisecond of work. */
  constructor(module, mustStop) {
    this.module = module;
    this.mustStop = mustStop;
    /** @type {Map<number, Scryer>} */
    this.workers = new Map();
    this.lastNumber = 0;
    /** A worker that has just started. To copy it is many times faster than to start another. @type {Scryer | null} */
    this.template = null;
    this.deadline = Infinity;
  }

  /** @param {Scryer} worker @returns {Bound} */
  instantiate(worker) {
    const calls = bindings({
      send_frame: (/** @type {number} */ kind, /** @type {Uint8Array} */ body) => {
        const frame = new Uint8Array(1 + body.length);
        frame[0] = kind;
        frame.set(body, 1);
        worker.frames.push(frame);
      },
      poll: () => {
        if (memory.buffer.byteLength > worker.limit) throw new Error("memory");
        if (worker !== this.template && (performance.now() > this.deadline || this.mustStop())) throw new Error("it was stopped");
      },
      fail: (/** @type {string} */ message) => {
        throw new Error(message);
      },
    });
    const exports = calls.initSync({ module: this.module });
    const memory = /** @type {WebAssembly.Memory} */ (exports.memory);
    return { calls, exports, memory };
  }

  /** @returns {Scryer} */
  boot() {
    if (!this.template) {
      this.template = { limit: Infinity, frames: [], reply: null, bound: null };
      this.template.bound = this.instantiate(this.template);
      this.template.bound.calls.take_turn(new Uint8Array());
    }
    return this.template;
  }

  /** Between turns, all the state of an instance is in its memory and its table of JavaScript values. @param {Scryer} worker */
  copyTemplate(worker) {
    const { bound, frames } = this.boot();
    const [from, to] = [/** @type {Bound} */ (bound), this.instantiate(worker)];
    to.memory.grow((from.memory.buffer.byteLength - to.memory.buffer.byteLength) / PAGE_BYTES);
    new Uint8Array(to.memory.buffer).set(new Uint8Array(from.memory.buffer));
    const [values, copies] = [from, to].map(({ exports }) => /** @type {WebAssembly.Table} */ (exports.__wbindgen_externrefs));
    copies.grow(values.length - copies.length);
    for (let index = 0; index < values.length; index++) copies.set(index, values.get(index));
    worker.frames.push(...frames);
    return to;
  }

  /** @param {number} limit */
  start_worker(limit) {
    this.workers.set(++this.lastNumber, { limit, frames: [], reply: null, bound: null });
    return this.lastNumber;
  }

  /** @param {number} number @param {Uint8Array} reply @param {number} millisecondsLeft */
  receive_frame(number, reply, millisecondsLeft) {
    const worker = /** @type {Scryer} */ (this.workers.get(number));
    if (reply.length > 0) worker.reply = reply.slice();
    try {
      worker.bound ??= this.copyTemplate(worker);
      this.deadline = performance.now() + millisecondsLeft + 1;
      if (worker.frames.length === 0) {
        const bytes = worker.reply ?? new Uint8Array();
        worker.reply = null;
        if (!worker.bound.calls.take_turn(bytes)) throw new Error("it ended");
      }
    } catch (error) {
      // A failed allocation is a bare trap. It is told from others by how much the worker held.
      const isFull = (worker.bound?.memory.buffer.byteLength ?? Infinity) > worker.limit / 2;
      const isTrap = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
      Object.assign(worker, { death: isFull && isTrap ? "memory" : /** @type {Error} */ (error).message, bound: null, frames: [] });
    }
    return worker.frames.shift() ?? new Uint8Array();
  }

  /** @param {number} number */
  cause_of_death(number) {
    return this.workers.get(number)?.death;
  }

  /** @param {number} number */
  end_worker(number) {
    this.workers.delete(number);
  }
}
