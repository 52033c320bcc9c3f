// The calculator for one interval, with a tab for each job that has one.

import { Plot } from "./charts.js";
import { Tabs, fill, h, markStale, notice, snippet } from "./dom.js";
import { Form } from "./form.js";
import { Latest } from "./latest.js";
import { post } from "./server.js";
import { cautions, figureCards, table } from "./summary.js";

export function showCalculators(section, jobs) {
  const panel = h("div"), made = new Map();
  const tabs = new Tabs("Question", panel, (label) => {
    if (!made.has(label)) made.set(label, new Calculator(jobs.find((job) => job.label === label)));
    fill(panel, made.get(label).element);
  });
  fill(section, h("div.tab-row", {}, h("h2", { id: "one-interval" }, "Calculator for one interval"), tabs.element), panel);
  tabs.offer(jobs.map((job) => job.label));
}

class Calculator {
  constructor(job) {
    Object.assign(this, { job, typed: { ...job.opening }, plot: new Plot(), charting: new Latest() });
    this.form = new Form(job.fieldsWithoutFile, this);
    this.running = new Latest({ onCancel: () => this.showError({ message: "Cancelled." }) });
    [this.messages, this.answer, this.all] = [h("div.stack", { role: "alert" }), h("div.stack"), h("div.stack")];
    this.sentence = h("p.answer", { role: "status" });
    this.result = h("div.stack.result", {}, this.sentence, this.answer, this.plot.element,
      h("details.more", {}, h("summary", {}, "All results, and the formula for Excel"), this.all));
    this.plot.element.hidden = true;
    this.element = h("div.calculation", {},
      h("div", {}, h("p.muted.purpose", {}, job.purpose), this.form.element),
      h("div.stack", {}, h("div.floating", {}, this.running.element), this.messages, this.result));
    this.changed();
  }

  changed() {
    const request = { job: this.job.name, fields: this.form.entries() };
    markStale(this.result, true);
    this.element.setAttribute("aria-busy", true);
    this.running.run("Calculating", (signal) => post("calculator/answer", request, signal),
      (view) => ("error" in view ? this.showError({ message: view.error, about: view.about }) : this.show(view, request)),
      (error) => this.showError(error));
  }

  show(view, request) {
    const headlines = view.results.filter((each) => each.isHeadline);
    if (!this.running.isBusy) this.form.showUsed(view.used);
    this.form.showError();
    markStale(this.result, this.running.isBusy);
    this.element.setAttribute("aria-busy", this.running.isBusy);
    fill(this.messages);
    const [, first, rest] = view.answer.match(/^(.*?\.(?= |$)|)(.*)$/s);
    fill(this.sentence, first && h("strong", {}, first), rest);
    fill(this.answer, figureCards(headlines), cautions(view));
    const query = new URLSearchParams([...request.fields, ["result", headlines[0]?.name ?? "status"]]);
    const columns = [{ label: "Result" }, { label: "Value", isNumber: true }, { label: "Meaning" }];
    fill(this.all,
      snippet("A live formula for Excel, while the planner runs", `=NUMBERVALUE(WEBSERVICE("${location.origin}/api/${this.job.name}?${query}"),".")`),
      snippet("The same at the command line", view.command),
      table("All results", { columns, rows: view.results.map((each) => [each.label, each.text, each.help]) }));
    const draw = (chart) => {
      this.plot.element.hidden = !chart;
      markStale(this.plot.element, this.charting.isBusy);
      if (chart) this.plot.showChart(chart);
    };
    markStale(this.plot.element, true);
    this.charting.run("Drawing", (signal) => post("calculator/curve", request, signal), draw, () => draw(null));
  }

  showError({ message, about }) {
    if (this.running.isBusy) return;
    this.element.setAttribute("aria-busy", false);
    const field = this.form.showError(about, message) && this.form.fields.get(about);
    fill(this.messages, notice("bad", "No answer for these settings.", [field ? `“${field.label}” needs your attention.` : message]));
  }
}
