// The tab "What if": scaled calls, the pinned scenario beside the present one, and hours against the target.

import { Plot } from "./charts.js";
import { fill, h, markStale, notice } from "./dom.js";
import { Latest } from "./latest.js";
import { post } from "./server.js";
import { difference, table } from "./summary.js";

export class WhatIf {
  constructor(job, scaleField) {
    this.job = job;
    this.latest = new Latest({ name: "curve", onCancel: () => this.fail("The curve was cancelled.") });
    this.comparison = h("div");
    this.curve = h("div");
    this.element = h("div.what-if", {},
      h("div.stack", {},
        scaleField && h("section.card", {}, h("h2", {}, "More calls, or fewer"), scaleField),
        h("section.card", {}, h("h2", {}, "Compare two scenarios"), this.comparison)),
      job.hasTargetCurve && h("div.stack", {}, this.latest.element, this.curve));
  }

  /** A scenario has the `view` of a run and the `request` that led to it. */
  show(now, pinned) {
    fill(this.comparison, pinned
      ? table("The pinned scenario and the present one", compared(now, pinned))
      : h("p.muted", {}, "Press “Pin scenario”, then change a setting. Both sets of figures appear here, and the pinned line stays in the charts."));
    if (!this.job.hasTargetCurve || now.request === this.request) return;
    this.request = now.request;
    markStale(this.curve, true);
    this.latest.run("Trying other targets", (signal) => post("curve", now.request, signal), (chart) => {
      markStale(this.curve, this.latest.isBusy);
      fill(this.curve, chart && (this.plot ??= new Plot()).showChart(chart));
    }, (error) => this.fail(error.message));
  }

  fail(message) {
    this.request = null;
    markStale(this.curve, false);
    fill(this.curve, notice("warning", "", [message]));
  }

  /** The curve is many runs, so it is dropped once nobody looks at it. */
  pause() {
    if (this.latest.isBusy) this.request = null;
    this.latest.cancel();
  }

  close() {
    this.pause();
    this.plot?.remove();
  }
}

function compared(now, pinned) {
  const settings = [...now.settings].filter(([label, text]) => text !== pinned.settings.get(label));
  const byKey = ({ view }) => new Map(view.figures.filter((each) => each.type === "figure").map((each) => [each.key, each]));
  const [after, before] = [byKey(now), byKey(pinned)];
  const figures = [...new Map([...before, ...after])].map(([key, { label }]) =>
    [label, before.get(key)?.text ?? "", after.get(key)?.text ?? "", difference(after.get(key), before.get(key))]);
  return {
    columns: [{ label: "Setting or figure" }, ...["Pinned", "Now", "Change"].map((label) => ({ label, isNumber: true }))],
    rows: [...settings.map(([label, text]) => [label, pinned.settings.get(label), text, ""]), ...figures],
  };
}
