// Work of which only the newest request counts, with its progress bar.

import { button, fill, h } from "./dom.js";
import { get } from "./server.js";

const PATIENCE = 400; // ms that a request gets before a newer one cancels it, and before the bar appears

export class Latest {
  /** `name` is the server's for this work's progress. */
  constructor({ name = "", onCancel = () => {} } = {}) {
    this.name = name;
    this.bar = h("progress", { "aria-label": "Progress" });
    this.words = h("span");
    this.element = h("div.working", { hidden: true }, this.words, this.bar, button("Cancel", () => {
      this.cancel();
      onCancel();
    }, "small"));
  }

  get isBusy() {
    return Boolean(this.running);
  }

  /**
   * Calls `ask(signal)`, then `show(reply)` or `fail(error)`. Requests never overlap, so an old reply cannot
   * follow a new one; while a slider is dragged, quick ones finish and those between are skipped.
   */
  run(words, ask, show, fail) {
    this.next = { words, ask, show, fail };
    if (!this.running || this.running.isSlow) this.startNext();
  }

  cancel() {
    this.running?.abort();
    this.running = this.next = null;
    this.element.hidden = true;
  }

  async startNext() {
    const { words, ask, show, fail } = this.next;
    this.running?.abort();
    const running = (this.running = new AbortController());
    this.next = null;
    const began = performance.now();
    const timer = setInterval(() => this.whileSlow(running, words, began), PATIENCE);
    const finish = await ask(running.signal).then((reply) => () => show(reply), (error) => () => fail(error));
    clearInterval(timer);
    if (running !== this.running) return;
    this.running = null;
    this.element.hidden = true;
    if (this.next) this.startNext();
    finish();
  }

  async whileSlow(running, words, began) {
    if (running !== this.running) return;
    running.isSlow = true;
    if (this.next) return this.startNext();
    const share = this.name ? (await get("progress").catch(() => ({})))[this.name] : undefined;
    if (running !== this.running) return;
    const seconds = Math.floor((performance.now() - began) / 1000);
    fill(this.words, `${words}…`, share ? ` ${Math.floor(100 * share)}%` : seconds > 1 && ` ${seconds} s`);
    if (share) this.bar.value = share;
    else this.bar.removeAttribute("value");
    this.element.hidden = false;
  }
}
