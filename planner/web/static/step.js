// One job on one file: its form on the left, and its result on the right.

import { Tabs, button, fill, h, markStale, newId, notice, select, snippet } from "./dom.js";
import { Form } from "./form.js";
import { Latest } from "./latest.js";
import { Reading } from "./reading.js";
import { discard, download, post, upload } from "./server.js";
import { Sheet } from "./sheet.js";
import { Details, cautions, figureCards } from "./summary.js";
import { WhatIf } from "./what_if.js";

const OVERVIEW = "Overview", WHAT_IF = "What if", SCALE = "calls_scale";

export class Step {
  /** `trail` has the `catalogue`, and is told when this step changes, is replaced or leads on. */
  constructor(trail, jobName, { files = {}, typed = {}, recognised = null, reading = null }) {
    const job = trail.catalogue.jobs[jobName];
    Object.assign(this, { trail, job, files, typed, recognised, sheets: new Map(), hasNewFiles: true });
    this.form = new Form(files.file ? job.fields : job.fieldsWithoutFile, this, [SCALE]);
    this.reading = new Reading(() => this.changed());
    if (reading) Object.assign(this.reading, { sheets: reading.sheets, columns: reading.columns, dayFirst: reading.dayFirst });
    this.running = new Latest({ name: "run", onCancel: () => this.showCancelled() });
    this.saving = new Latest();
    this.details = new Details();
    this.whatIf = new WhatIf(job, this.form.fields.get(SCALE)?.element);
    this.build();
    this.run();
  }

  build() {
    const { job, files, trail } = this, jobs = trail.catalogue.jobs, choice = newId();
    this.panel = h("div");
    this.tabs = new Tabs("Parts of the result", this.panel, () => this.showTab());
    this.pin = button("Pin scenario", () => this.togglePin(), "small");
    [this.messages, this.cautions, this.figures, this.command, this.announcer] =
      [h("div.stack", { role: "alert" }), h("div.stack"), h("div.stack"), h("div"), h("p.unseen", { role: "status" })];
    this.heading = h("h1", { tabindex: -1 }, job.label);
    this.subtitle = h("p.muted", {}, files.file?.name ?? job.purpose);
    this.actions = [
      button("Download workbook", () => this.save("xlsx"), "primary"),
      button("CSV", () => this.save("csv"), "", { "aria-label": "Download CSV" }),
      ...job.leadsTo.map((name) => button(`Next: ${jobs[name].label}`, () => this.leadTo(name), "next")),
    ];
    this.result = h("div.stack.result", { hidden: true },
      this.cautions, this.figures, h("div.tab-row", {}, this.tabs.element, this.pin), this.panel, this.command);
    const jobList = files.file && h("div.field.job", {},
      h("label", { for: choice }, "Job"),
      select(Object.values(jobs).map((each) => [each.name, each.label]), job.name, (name) => trail.replace(this, name), { id: choice }),
      h("p.help", {}, job.purpose));
    this.element = h("div.step", {},
      h("div.step-head", {}, h("div", {}, this.heading, this.subtitle), h("div.actions", {}, this.actions)),
      h("section.side", { "aria-label": "Settings" }, jobList, this.form.element),
      h("div.stack.content", {},
        h("div.floating", {}, this.running.element, this.saving.element),
        this.offer(), this.messages, this.reading.element, h("div.skeleton"), this.result, this.announcer));
  }

  offer() {
    const { looks_like: kind, offer, job } = this.recognised ?? {};
    if (!kind || job !== this.job.name) return null;
    const other = this.trail.catalogue.jobs[offer];
    if (!other) this.origin = `recognised as ${kind}`;
    return other && notice("info", `This looks like ${kind}.`, [`${other.label}: ${other.purpose[0].toLowerCase()}${other.purpose.slice(1)}`],
      button(`Go to ${other.label}`, () => this.trail.replace(this, offer), "primary"));
  }

  changed() {
    this.trail.dropAfter(this);
    this.saving.cancel();
    this.run();
  }

  async attach(name, file) {
    const added = file && (await upload(file, this.trail.catalogue.upload));
    const old = this.files[name];
    if (added) this.files[name] = added;
    else delete this.files[name];
    this.hasNewFiles = true;
    this.changed();
    this.trail.release(old);
  }

  run() {
    const files = Object.fromEntries(Object.entries(this.files).map(([name, file]) => [name, file.key]));
    const request = { job: this.job.name, fields: [...this.form.entries(), ...this.reading.entries()], files };
    this.setCurrent(false);
    this.whatIf.pause();
    this.messages.querySelector(".notice.warning")?.remove(); // that of a cancelled run
    this.running.run("Working", (signal) => post("run", request, signal),
      (view) => ("error" in view ? this.showError(view.error, view.about, view.layout) : this.show(view, request)),
      (error) => this.showError(error.message, error.about));
  }

  /** Only a result that belongs to the form as it stands can be taken away. */
  setCurrent(isCurrent) {
    markStale(this.result, !isCurrent);
    this.element.setAttribute("aria-busy", !isCurrent);
    this.isCurrent = isCurrent;
    for (const action of [...this.actions, this.pin]) action.setAttribute("aria-disabled", !isCurrent);
  }

  show(view, request) {
    const earlier = this.now?.view.key;
    const words = (field) => this.files[field.name]?.name ?? (field.text || view.used[field.name]?.text || "not set");
    const settings = new Map([...this.form.fields.values()].map((field) => [field.label, words(field)]));
    Object.assign(this, { now: { view, request, settings }, hasNewFiles: false });
    if (!this.running.isBusy) this.form.showUsed(view.used);
    this.form.showError();
    this.reading.show(view.layout);
    const scale = view.used[SCALE], isScaled = scale && scale.number !== 1 && scale.text !== "none";
    fill(this.heading, view.title || this.job.label);
    fill(this.subtitle, [this.files.file?.name ?? this.job.purpose, this.origin].filter(Boolean).join(", "),
      isScaled && h("span.badge", {}, `Calls scaled to ${scale.text}`));
    fill(this.messages);
    fill(this.cautions, cautions(view));
    fill(this.command, snippet("The same at the command line", view.command));
    fill(this.announcer, `Updated. ${view.figures.filter((each) => each.isMain).slice(0, 4).map((each) => `${each.label ?? ""} ${each.text}`).join(", ")}`);
    this.result.hidden = false;
    this.setCurrent(!this.running.isBusy);
    this.draw();
    discard(earlier);
  }

  draw() {
    fill(this.figures, figureCards(this.now.view.figures.filter((each) => each.isMain), this.pinned?.view.figures));
    this.tabs.offer([OVERVIEW, ...this.now.view.sheets, WHAT_IF]);
  }

  showTab() {
    const name = this.tabs.chosen;
    let part = name === OVERVIEW ? this.details : name === WHAT_IF ? this.whatIf : this.sheets.get(name);
    if (!part) this.sheets.set(name, (part = new Sheet(name)));
    if (part.element.parentNode !== this.panel) fill(this.panel, part.element);
    if (part !== this.whatIf) this.whatIf.pause();
    if (part === this.details) part.show(this.now.view, this.pinned?.view);
    else if (part === this.whatIf) part.show(this.now, this.pinned);
    else part.show(this.now.view.key);
  }

  togglePin() {
    if (!this.isCurrent) return;
    this.pinned = this.pinned ? null : this.now;
    fill(this.pin, this.pinned ? "Unpin scenario" : "Pin scenario");
    this.draw();
  }

  showError(message, about, layout) {
    if (this.running.isBusy) return; // a newer request is on its way
    const field = this.form.fields.get(about);
    if (this.hasNewFiles && field?.starter && ["", field.starter].includes(field.text)) {
      // A starter stands in for a file: it comes when the job lacks one, and goes when they clash.
      field.control.value = this.typed[about] = field.text ? "" : field.starter;
      this.hasNewFiles = false;
      return this.run();
    }
    this.element.setAttribute("aria-busy", false);
    const isBesideField = this.form.showError(about, message) && field.element.isConnected;
    if (layout && !(isBesideField && this.now)) this.reading.show(layout);
    if (layout?.headers.length + layout?.sheets.length > 0 && !isBesideField) this.reading.element.open = true;
    const goToField = isBesideField && button("Go to the field", () => field.control.focus(), "small");
    const lines = [isBesideField ? `“${field.label}” needs your attention.` : message];
    fill(this.messages, notice("bad", this.now ? "The figures below are not up to date." : "No result yet.", lines, goToField));
  }

  showCancelled() {
    this.element.setAttribute("aria-busy", false);
    const again = button("Run again", () => this.run(), "small");
    fill(this.messages, notice("warning", "Cancelled.", this.now ? ["The figures below are those of the last run that finished."] : [], again));
    again.focus();
  }

  /** Work that needs the current result, such as writing its workbook. */
  withResult(ask, then = () => {}) {
    if (!this.isCurrent) return;
    this.saving.run("Writing the result", (signal) => ask(`results/${this.now.view.key}`, signal), then,
      (error) => fill(this.messages, notice("bad", "", [error.message])));
  }

  save(ending) {
    this.withResult((path, signal) => download(`${path}/download/${ending}`, `${this.now.view.resultName}.${ending}`, signal));
  }

  leadTo(name) {
    this.withResult((path, signal) => post(`${path}/hand-on`, undefined, signal), (file) => {
      // The workbook hands on the settings. The options that both jobs have are handed on here.
      const isShared = (each) => each.isOption && each.help === this.form.fields.get(each.name)?.help;
      const shared = this.trail.catalogue.jobs[name].fields.filter(isShared).map((each) => each.name);
      this.trail.leadOn(this, name, file, shared);
    });
  }

  close() {
    for (const work of [this.running, this.saving]) work.cancel();
    for (const part of [this.whatIf, ...this.sheets.values()]) part.close();
    this.details.show({ details: [], figures: [] });
    this.element.remove();
    discard(this.now?.view.key);
  }
}
