// One sheet of a result: the heat map, or a table that the server sorts, searches and deals out in pages.

import { Plot } from "./charts.js";
import { button, fill, h, notice } from "./dom.js";
import { Latest } from "./latest.js";
import { post } from "./server.js";
import { table } from "./summary.js";

const TINTS = 8; // as many as the style sheet has

export class Sheet {
  constructor(name) {
    this.part = { sheet: name, first: 0, sort_by: null, descending: false, search: "" };
    this.latest = new Latest();
    this.element = h("div.stack");
    this.rows = h("div");
    this.position = h("span.muted", { role: "status" });
    this.previous = button("Previous", () => this.load({ first: this.part.first - this.step }), "small");
    this.next = button("Next", () => this.load({ first: this.part.first + this.step }), "small");
    const search = h("input", {
      type: "search", placeholder: "Find a date, a name or a status", "aria-label": "Find rows",
      oninput: () => this.load({ search: search.value, first: 0 }),
    });
    this.card = h("div.card.flush", {}, h("div.table-tools", {}, search, this.position, this.previous, this.next), this.rows);
  }

  show(resultKey) {
    if (resultKey === this.key) return;
    this.key = resultKey;
    this.load({});
  }

  load(change) {
    Object.assign(this.part, change);
    this.latest.run("Loading", (signal) => post(`results/${this.key}/rows`, this.part, signal),
      (sheet) => this.draw(sheet),
      (error) => this.latest.isBusy || fill(this.element, notice("bad", "", [error.message])));
  }

  draw(sheet) {
    const content = sheet.type === "heat" ? (this.plot ??= new Plot()).showHeatMap(sheet) : this.drawTable(sheet);
    if (content.parentNode !== this.element) fill(this.element, content);
  }

  drawTable(sheet) {
    const { first, count, rows } = sheet, number = (value) => value.toLocaleString("en");
    Object.assign(this.part, this.latest.isBusy ? {} : { first });
    this.step = sheet.step;
    this.previous.hidden = this.next.hidden = count <= sheet.step;
    this.previous.disabled = first === 0;
    this.next.disabled = first + rows.length >= count;
    fill(this.position, count ? `Rows ${number(first + 1)} to ${number(first + rows.length)} of ${number(count)}` : "No rows");
    const sorter = (column, at) => h("button", {
      type: "button", title: column.help || null,
      onclick: () => this.load({ sort_by: at, descending: this.part.sort_by === at && !this.part.descending, first: 0 }),
    }, column.label || "(no header)");
    const across = this.rows.firstChild?.scrollLeft ?? 0, hadFocus = this.rows.contains(document.activeElement);
    fill(this.rows, table(this.part.sheet, sheet, sorter));
    if (sheet.kinds) colourAsWallChart(this.rows, sheet);
    this.rows.firstChild.scrollLeft = across;
    const sorted = this.rows.querySelectorAll("th")[this.part.sort_by];
    sorted?.setAttribute("aria-sort", this.part.descending ? "descending" : "ascending");
    if (hadFocus) sorted?.firstChild.focus();
    return this.card;
  }

  close() {
    this.latest.cancel();
    this.plot?.remove();
  }
}

function colourAsWallChart(element, { kinds, shaded, subtitle, columns }) {
  element.classList.add("wall");
  if (subtitle) element.append(h("p.help", {}, subtitle));
  for (const cell of element.querySelectorAll("td:not(:first-child)")) {
    const kind = kinds.indexOf(cell.textContent.split("\n")[0]);
    if (kind >= 0) cell.dataset.tint = kind % TINTS;
    else cell.classList.toggle("shaded", shaded.includes(columns[cell.cellIndex].label));
  }
}
