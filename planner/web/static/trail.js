// The steps so far, each of which took the result of the one before; and which of them is on screen.

import { fill, h } from "./dom.js";
import { discard } from "./server.js";
import { Step } from "./step.js";

const byId = (id) => document.getElementById(id);

export class Trail {
  constructor(catalogue) {
    Object.assign(this, { catalogue, steps: [], shown: null });
    addEventListener("popstate", ({ state }) => this.show(this.steps[state?.step] ?? null, false));
    this.drawLinks();
  }

  /** A step after `last`; after null, a new beginning. */
  add(last, jobName, state) {
    const dropped = this.steps.splice(this.steps.indexOf(last) + 1);
    const step = new Step(this, jobName, state);
    this.steps.push(step);
    byId("work").append(step.element);
    this.close(dropped);
    this.show(step);
  }

  /** Another job on the same file, with those of the settings that it takes. */
  replace(step, jobName) {
    const { files: { file }, typed, recognised, reading } = step;
    this.add(this.steps[this.steps.indexOf(step) - 1] ?? null, jobName, { files: { file }, typed, recognised, reading });
  }

  /** Later steps were made from a result that no longer stands. */
  dropAfter(step) {
    this.close(this.steps.splice(this.steps.indexOf(step) + 1));
  }

  close(steps) {
    if (!steps.length) return;
    for (const step of steps) step.close();
    for (const step of steps) Object.values(step.files).forEach((file) => this.release(file.key));
    this.drawLinks();
  }

  /** Deletes an upload that no step uses any more. */
  release(key) {
    if (!this.steps.some((step) => Object.values(step.files).some((file) => file.key === key))) discard(key);
  }

  show(step, isNew = true) {
    this.shown = step;
    if (isNew) history.pushState({ step: this.steps.indexOf(step) }, "");
    byId("start").hidden = Boolean(step);
    byId("work").hidden = !step;
    fill(byId("trouble"));
    for (const each of this.steps) each.element.hidden = each !== step;
    document.title = step ? `${step.job.label} · Redial Planner` : "Redial Planner";
    this.drawLinks();
    scrollTo(0, 0);
    (step?.heading ?? byId("welcome")).focus({ preventScroll: true });
  }

  drawLinks() {
    const link = (text, onclick, isShown) => h("button", { type: "button", onclick, "aria-current": isShown && "step" }, text);
    const closeAll = () => {
      this.dropAfter(null);
      this.show(null);
    };
    fill(byId("trail"),
      [null, ...this.steps].map((step) => h("li", {}, link(step?.job.label ?? "Start", () => this.show(step), step === this.shown))),
      this.steps.length > 0 && h("li.close", {}, link("Close file", closeAll)));
  }
}
