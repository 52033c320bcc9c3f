// The blocks of a report: figures, notes, small tables and charts.

import { Plot } from "./charts.js";
import { fill, h, notice } from "./dom.js";

const LINES_SHOWN = 2;

/** The figures as cards, each with its change from the pinned scenario. */
export function figureCards(blocks, pinned = []) {
  const groups = [{ figures: [] }];
  for (const block of blocks) {
    if (block.type === "heading") groups.push({ heading: block.text, figures: [] });
    else groups.at(-1).figures.push(block);
  }
  const card = (figure) => {
    const change = difference(figure, pinned.find((each) => each.key === figure.key));
    return h(`div.figure${figure.alarming ? ".alarming" : ""}`, {},
      h("dt", {}, figure.label),
      h("dd", {}, h(/[a-z]{3} |.{12}/.test(figure.text) ? "b.words" : "b", {}, figure.text), change && h("span.change", { title: "Change from the pinned scenario" }, change)),
      figure.remark && h("dd.remark", {}, figure.remark));
  };
  return groups.filter((group) => group.figures.length).map(({ heading, figures }) => [
    heading && h("h2.eyebrow", {}, heading),
    h("dl.figures", {}, figures.map(card)),
  ]);
}

/** Such as +12 or −0.31 pts (percentage points); empty if it rounds to nothing. */
export function difference(now, before) {
  if (now?.value == null || before?.value == null) return "";
  const [scale, digits, unit] = { share: [100, 2, " pts"], seconds: [1, 1, " s"], number: [1, 2, ""] }[now.shown] ?? [1, 0, ""];
  const change = +((now.value - before.value) * scale).toFixed(digits);
  return change ? `${change > 0 ? "+" : "−"}${Math.abs(change).toLocaleString("en")}${unit}` : "";
}

export function cautions({ troubles, warnings }) {
  return [
    troubles.length > 0 && folded(notice("bad", "", troubles)),
    warnings.length > 0 && folded(notice("warning", warnings.length > 1 ? `${warnings.length} warnings` : "Warning", warnings)),
  ];
}

/** A long list must not push the figures off the screen. */
function folded(element) {
  const rest = [...element.querySelectorAll("p")].slice(LINES_SHOWN);
  if (rest.length > 1) element.firstChild.append(h("details", {}, h("summary", {}, `${rest.length} more`), rest));
  return element;
}

export function table(label, { columns, rows, troubled = [] }, header = (column) => column.label) {
  const look = (at) => (columns[at].isNumber ? ".number" : "");
  const line = (row, number) => h(`tr${troubled.includes(number) ? ".troubled" : ""}`, {},
    row.map((text, at) => h(`td${look(at)}${text.length > 40 ? ".long" : ""}`, {}, text)));
  return h("div.scroller", { tabindex: 0, role: "group", "aria-label": label },
    h("table", {},
      h("thead", {}, h("tr", {}, columns.map((column, at) => h(`th${look(at)}`, { scope: "col" }, header(column, at))))),
      h("tbody", {}, rows.map(line))));
}

/** The charts, tables and notes. A chart keeps its place from run to run, which is quicker and keeps its zoom. */
export class Details {
  element = h("div.stack");
  plots = [];
  figures = h("div.stack.lesser");

  /** The figures that are not the main ones follow the first chart. */
  show({ details: blocks, figures }, pinned) {
    const spare = this.plots;
    this.plots = [];
    const elements = blocks.map((block, at) => {
      if (block.type === "chart") {
        this.plots.push(spare.shift() ?? new Plot());
        return this.plots.at(-1).showChart(block, pinned?.details.find((each) => each.title === block.title));
      }
      if (block.type === "heading") return h("h2", {}, block.text);
      if (block.type === "table") return h("div.card.flush", {}, table(blocks[at - 1]?.text ?? "Table", block));
      if (block.type === "figure") return h("div", {}, figureCards([block]));
      return block.tone === "warning" ? notice("warning", "", block.lines) : h(`div.notes.${block.tone}`, {}, block.lines.map((line) => h("p", {}, line)));
    });
    fill(this.figures, figureCards(figures.filter((each) => !each.isMain), pinned?.figures));
    elements.splice(blocks.findIndex((each) => each.type === "chart") + 1, 0, this.figures);
    spare.forEach((plot) => plot.remove());
    for (const old of [...this.element.children]) if (!elements.includes(old)) old.remove();
    elements.forEach((each, at) => each === this.element.children[at] || this.element.insertBefore(each, this.element.children[at] ?? null));
  }
}
