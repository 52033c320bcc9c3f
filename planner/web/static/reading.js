// How the file was read, with the lists that correct a sheet, a column, a unit or the order of dates.

import { fill, h, select } from "./dom.js";

const AUTOMATIC = "auto", NONE = "none"; // a header's value in a list begins with "="

export class Reading {
  /** `changed` is called after each correction. */
  constructor(changed) {
    Object.assign(this, { changed, sheets: [], columns: new Map(), dayFirst: "", added: new Set() });
    this.gist = h("span.gist");
    this.body = h("div.reading-body");
    this.element = h("details.card.reading", { hidden: true },
      h("summary", {}, h("strong", {}, "How the file was read"), this.gist, h("span.link", {}, "Correct")), this.body);
  }

  /** As [name, text], for the server. */
  entries() {
    const choice = ({ headers, unit }) => headers.join("+") + (unit && headers.length ? ` (${unit})` : "");
    return [
      ...this.sheets.map((sheet) => ["sheet", sheet]),
      ...[...this.columns].map(([name, chosen]) => ["columns", `${name}=${choice(chosen)}`]),
      ["day_first", this.dayFirst],
    ];
  }

  show(layout) {
    this.element.hidden = !layout;
    const state = JSON.stringify([layout, this.entries(), [...this.added]]);
    if (!layout || state === this.drawn) return;
    Object.assign(this, { layout, drawn: state });
    const focused = this.body.contains(document.activeElement) && document.activeElement.getAttribute("aria-label");
    const isShown = (input) => input.isUsual || this.added.has(input.name);
    const others = layout.inputs.filter((input) => !isShown(input));
    const row = (label, controls, words) => h("div.reading-row", {}, h("span", {}, label), h("div", {}, controls), h("span.muted", {}, words));
    fill(this.gist, layout.inputs.filter((input) => input.headers.length).map((input) =>
      h("span", {}, `${input.label}: `, h("b", {}, input.headers.join(" + ")))));
    fill(this.body,
      layout.sheets.length > 0 && row("Sheet", this.sheetLists()),
      layout.inputs.filter(isShown).map((input) => row(input.label, this.columnLists(input), input.read && `Read: ${input.read}`)),
      row("Order of dates", this.list("Order of dates", [["", "Automatic"], ["true", "Day first: 03/04 is 3 April"], ["false", "Month first: 03/04 is 4 March"]],
        this.dayFirst, (order) => { this.dayFirst = order; })),
      others.length > 0 && row("Another column", select([["", "Choose what it gives…"], ...others.map((input) => [input.name, input.label])], "",
        (name) => { this.added.add(name); this.show(this.layout); }, { "aria-label": "Another column" })),
      layout.remarks.length > 0 && h("ul.muted", {}, layout.remarks.map((line) => h("li", {}, line))));
    [...this.body.querySelectorAll("select")].find((each) => each.getAttribute("aria-label") === focused)?.focus();
  }

  list(label, choices, value, take) {
    return select(choices, value, (chosen) => { take(chosen); this.changed(); }, { "aria-label": label });
  }

  /** A list for each chosen name, and one more to add another: a date to a time, or a second sheet. */
  lists(label, names, chosen, first, take) {
    const choices = [...new Set([...names, ...chosen])].map((name) => [`=${name}`, name]);
    const at = (place) => (value) =>
      take(value.startsWith("=") || place ? chosen.toSpliced(place, 1, ...(value ? [value.slice(1)] : [])) : value);
    const further = (name, place) => this.list(`${label}, part ${place + 1}`,
      [["", name === undefined ? "and…" : "(remove)"], ...choices], name === undefined ? "" : `=${name}`, at(place));
    return [
      this.list(label, [...first.choices, ...choices], chosen.length ? `=${chosen[0]}` : first.value, at(0)),
      chosen.length > 0 && names.length > 1 && [...chosen, undefined].map(further).slice(1),
    ];
  }

  sheetLists() {
    const first = { choices: [[AUTOMATIC, "Automatic"]], value: AUTOMATIC };
    return this.lists("Sheet", this.layout.sheets, this.sheets, first, (chosen) => {
      this.sheets = chosen === AUTOMATIC ? [] : chosen;
      this.columns.clear(); // another sheet has other headers
    });
  }

  columnLists({ name, label, headers: found, units, read }) {
    const own = this.columns.get(name), { headers, unit } = own ?? { headers: found, unit: "" };
    const first = { choices: [[AUTOMATIC, own || read || !this.layout.isRead ? "Automatic" : "Automatic: none taken"], [NONE, "No column"]], value: own ? NONE : AUTOMATIC };
    const unitList = headers.length > 0 && Object.keys(units).length > 0 && this.list(`Unit of ${label}`,
      [["", "Unit as read"], ...Object.entries(units)], unit, (chosen) => this.columns.set(name, { headers, unit: chosen }));
    return [
      this.lists(`Column for ${label}`, this.layout.headers, headers, first, (chosen) => {
        if (chosen === AUTOMATIC) this.columns.delete(name);
        else this.columns.set(name, { headers: chosen === NONE ? [] : chosen, unit });
      }),
      unitList,
    ];
  }
}
