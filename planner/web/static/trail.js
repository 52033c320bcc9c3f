// The steps so far, each of which took the result of the one before; and which of them is on screen.

import { fill, h } from "./dom.js";
import { discard } from "./server.js";
import { Step } from "./step.js";

const byId = (id) => document.getElementById(id);
const only = (values, isKept) => Object.fromEntries(Object.entries(values).filter(([name]) => isKept(name)));

export class Trail {
  constructor(catalogue) {
    Object.assign(this, { catalogue, steps: [], shown: null });
    this.dropped = new Map(); // by job: what was typed and attached in a step that is gone
    addEventListener("popstate", ({ state }) => this.show(this.steps[state?.step] ?? null, false));
    this.drawLinks();
  }

  /** A new beginning, which keeps nothing of the old. */
  begin(jobName, state) {
    this.clear();
    this.add(null, jobName, state);
  }

  clear() {
    this.dropAfter(null);
    for (const jobName of [...this.dropped.keys()]) this.forget(jobName);
  }

  /** The next job on `file`, with the `shared` options of `last`, and otherwise as the user left it. */
  leadOn(last, jobName, file, shared) {
    this.dropAfter(last);
    const earlier = this.dropped.get(jobName) ?? { files: {}, typed: {} };
    const merged = (part) => ({ ...only(earlier[part], (name) => !shared.includes(name)), ...only(last[part], (name) => shared.includes(name)) });
    this.add(last, jobName, { files: { ...merged("files"), file }, typed: merged("typed") });
    this.forget(jobName);
  }

  /** A step after `last`, or the first if that is null. */
  add(last, jobName, state) {
    const later = this.steps.splice(this.steps.indexOf(last) + 1);
    const step = new Step(this, jobName, state);
    this.steps.push(step);
    byId("work").append(step.element);
    this.close(later);
    this.show(step);
  }

  /** Another job on the same file, with those of the settings and further files that it takes. */
  replace(step, jobName) {
    const { typed, recognised, reading } = step;
    const files = only(step.files, (name) => name === "file" || this.catalogue.jobs[jobName].fields.some((each) => each.name === name));
    this.add(this.steps[this.steps.indexOf(step) - 1] ?? null, jobName, { files, typed, recognised, reading });
  }

  /** Later steps were made from a result that no longer stands. */
  dropAfter(step) {
    this.close(this.steps.splice(this.steps.indexOf(step) + 1));
  }

  close(steps) {
    if (!steps.length) return;
    const replaced = [...this.dropped.values()];
    for (const step of steps) {
      step.close();
      this.dropped.set(step.job.name, { files: only(step.files, (name) => name !== "file"), typed: { ...step.typed } });
    }
    for (const { files } of [...steps, ...replaced]) this.release(...Object.values(files));
    this.drawLinks();
  }

  forget(jobName) {
    const { files = {} } = this.dropped.get(jobName) ?? {};
    this.dropped.delete(jobName);
    this.release(...Object.values(files));
  }

  /** Deletes those of the uploads that no step needs any more. */
  release(...uploads) {
    const needed = [...this.steps, ...this.dropped.values()].flatMap((each) => Object.values(each.files));
    for (const file of uploads) if (!needed.includes(file)) discard(file?.key);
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
      this.clear();
      this.show(null);
    };
    fill(byId("trail"),
      [null, ...this.steps].map((step) => h("li", {}, link(step?.job.label ?? "Start", () => this.show(step), step === this.shown))),
      this.steps.length > 0 && h("li.close", {}, link("Close file", closeAll)));
  }
}
