// A report's charts, drawn by Plotly. One that is out of sight is drawn only when it comes into view.

import { h } from "./dom.js";

const INK = "#1b2638", MUTED = "#566275", GRID = "#e8ecf2", PINNED = "#7b4fb3";
const HEAT = [[0, "#f3f7fc"], [0.35, "#a9c8e8"], [0.7, "#3f7fc0"], [1, "#14284b"]];
const FEW_POINTS = 31; // each can have a marker
const CONFIG = {
  displaylogo: false,
  modeBarButtons: [["zoomIn2d", "zoomOut2d", "pan2d", "resetScale2d", "toImage"]],
  showTips: false,
};

let loading;

/** Plotly takes a second or so to start, so the page opens without it. */
function loadPlotly() {
  return (loading ??= new Promise((resolve) => {
    document.head.append(h("script", { src: "/static/plotly/plotly.min.js", onload: () => resolve(window.Plotly) }));
  }));
}

const plots = new WeakMap();
const sight = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) plots.get(target).seen(isIntersecting);
});
const sizes = new ResizeObserver((entries) => {
  for (const { target } of entries) plots.get(target).draw();
});

export class Plot {
  isZoomed = false;

  constructor() {
    this.title = h("h2");
    this.subtitle = h("p.help");
    this.area = h("div.plot", { role: "group" });
    this.element = h("section.card.chart", {}, this.title, this.subtitle, this.area);
    plots.set(this.area, this);
    sight.observe(this.area);
    sizes.observe(this.area);
  }

  /** `pinned` is the same chart of an earlier scenario. */
  showChart(chart, pinned) {
    const height = chart.sideways ? Math.max(220, 90 + 34 * chart.categories.length) : null;
    return this.show(chart, height, (width) => [chartTraces(chart, pinned), chartLayout(chart, width, this.isZoomed)]);
  }

  showHeatMap(map) {
    const height = Math.min(110 + 40 * map.rows.length, 720);
    return this.show(map, height, (width) => [[heatTrace(map)], heatLayout(map, width)]);
  }

  show({ title, subtitle = "" }, height, figure) {
    this.title.textContent = title;
    this.subtitle.textContent = subtitle;
    this.area.setAttribute("aria-label", `Chart: ${title}`);
    this.area.style.height = height ? `${height}px` : "";
    Object.assign(this, { figure, drawnWidth: null });
    this.draw();
    return this.element;
  }

  seen(isInSight) {
    this.isInSight = isInSight;
    this.draw();
  }

  async draw() {
    if (!this.isInSight) return;
    const Plotly = await loadPlotly();
    const { clientWidth: width, clientHeight: height } = this.area;
    if (!width || width === this.drawnWidth) return;
    this.drawnWidth = width;
    const [traces, layout] = this.figure(width);
    const isNew = !this.area.layout;
    await Plotly.react(this.area, traces, { ...layout, width, height }, CONFIG);
    if (isNew) this.area.on?.("plotly_relayout", () => this.followZoom());
    this.followZoom();
  }

  /** A zoomed chart needs other labels. */
  followZoom() {
    const isZoomed = this.area.layout?.xaxis.autorange === false;
    if (isZoomed === this.isZoomed) return;
    Object.assign(this, { isZoomed, drawnWidth: null });
    this.draw();
  }

  remove() {
    sight.unobserve(this.area);
    sizes.unobserve(this.area);
    this.element.remove();
    window.Plotly?.purge(this.area);
  }
}

/** Plotly reads some HTML in its labels, and a group's name must stay text. */
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

/** Plotly merges equal categories, such as an hour that comes twice, so repeats get unseen spaces. */
function distinct(labels) {
  const counts = new Map();
  return labels.map((label) => {
    counts.set(label, (counts.get(label) ?? -1) + 1);
    return plain(label) + "\u200b".repeat(counts.get(label));
  });
}

/** From one of Excel's number formats to d3's. */
function numberFormat(excel, moreDigits = 0) {
  const digits = (excel.match(/\.(0+)/)?.[1].length ?? 0) + moreDigits;
  return excel.includes("%") ? `.${digits}~%` : `,.${digits}~f`;
}

const isLine = (series) => series.mark === "line" || series.mark === "dashed";
const hasTwoAxes = (chart) => Boolean(chart.lines_unit) && chart.series.some(isLine) && !chart.series.every(isLine);

function chartTraces(chart, pinned) {
  const before = pinned?.series.findLast((each) => each.mark === "line");
  const isComparable = before && pinned.categories.join() === chart.categories.join();
  const earlier = isComparable ? [{ ...before, name: `${before.name}, pinned`, colour: PINNED, mark: "dashed" }] : [];
  const x = distinct(chart.categories);
  return [...chart.series, ...earlier].flatMap((series) => {
    const common = { name: plain(series.name), x, y: series.values, yaxis: hasTwoAxes(chart) && isLine(series) ? "y2" : "y" };
    return seriesTraces(chart, series).map((trace) => ({ ...common, ...trace }));
  });
}

/** The outline between two rows of values. Plotly would fill across a gap, so each stretch is closed apart. */
function outline(categories, lows, highs) {
  const stretches = [[]];
  highs.forEach((high, at) => (high === null || lows[at] === null ? stretches.push([]) : stretches.at(-1).push(at)));
  const around = (up, down) => stretches.filter((each) => each.length)
    .flatMap((each) => [...each.map((at) => up[at]), ...each.map((at) => down[at]).reverse(), null]);
  return { x: around(categories, categories), y: around(highs, lows) };
}

function seriesTraces(chart, { mark, colour, values, lows, name }) {
  const isFew = values.length <= FEW_POINTS;
  const edge = { mode: "lines", line: { width: 0, color: colour } };
  if (chart.sideways) {
    return [{ type: "bar", orientation: "h", x: values, y: distinct(chart.categories), marker: { color: colour } }];
  }
  if (mark === "band" && values.length === 1) return [{ type: "bar", base: lows, y: [values[0] - lows[0]], marker: { color: colour } }];
  if (mark === "column" || (mark === "area" && isFew)) return [{ type: "bar", marker: { color: colour } }];
  if (mark === "area" && !values.includes(null)) return [{ ...edge, fill: "tozeroy", fillcolor: colour }];
  if (mark === "area" || mark === "band") {
    const shape = outline(distinct(chart.categories), mark === "band" ? lows : values.map(() => 0), values);
    const forHover = { ...edge, showlegend: false, legendgroup: name };
    return [
      forHover,
      ...(mark === "band" ? [{ ...forHover, y: lows, name: `${plain(name)}, from` }] : []),
      { ...edge, ...shape, fill: "toself", fillcolor: colour, hoverinfo: "skip", legendgroup: name },
    ];
  }
  const hasLonePoint = values.some((value, at) => value !== null && values[at - 1] == null && values[at + 1] == null);
  return [{
    mode: hasLonePoint || (isFew && mark === "line") ? "lines+markers" : "lines",
    line: { color: colour, width: values.length > 200 || mark === "dashed" ? 1.5 : 2.25, dash: mark === "dashed" ? "4px,3px" : "solid" },
    marker: { size: !isFew ? 3 : hasLonePoint ? 11 : 6 },
  }];
}

const axisTitle = (text) => ({ text: plain(text), font: { size: 12 } });

function baseLayout(revision) {
  return {
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: MUTED },
    hoverlabel: { bgcolor: "#fff", bordercolor: GRID, font: { color: INK }, namelength: -1 },
    modebar: { bgcolor: "rgba(255,255,255,0.8)", color: MUTED, activecolor: INK },
    uirevision: revision, // a zoom stays while a setting changes
  };
}

/** Labels stay level, and few enough not to touch, however far the user zooms. */
function categoryAxis(labels, width, isZoomed) {
  const longest = Math.max(...labels.map((label) => label.length));
  const room = Math.max(2, Math.floor((width - 120) / (6.5 * longest + 20)));
  const allFit = labels.length * (6.5 * longest + 8) <= width - 90;
  const days = isZoomed ? [] : dayStarts(labels, (labels.length * (6.5 * longest + 8)) / (width - 130));
  const ticks = allFit ? { dtick: 1 } : days.length > 2 ? { tickvals: days, showgrid: true, gridcolor: GRID } : { nticks: room };
  return { type: "category", tickangle: 0, showgrid: false, linecolor: "#c9d1dd", ticklabelstandoff: 4, ...ticks };
}

/** Among labels such as "Mon 5 Jan 08:00", the places where a day begins, at least `gap` apart. */
function dayStarts(labels, gap) {
  const days = labels.map((label) => label.match(/^(.+) \d\d:\d\d$/)?.[1]), starts = [];
  days.forEach((day, at) => day && day !== days[at - 1] && at - (starts.at(-1) ?? -gap) >= gap && starts.push(at));
  return starts;
}

function chartLayout(chart, width, isZoomed) {
  const [low, high] = chart.limits, twoAxes = hasTwoAxes(chart);
  const valueAxis = (title) => ({
    title: axisTitle(title),
    ticklabelstandoff: 6,
    tickformat: numberFormat(chart.number_format, 2),
    hoverformat: numberFormat(chart.number_format, 2),
    rangemode: low === 0 ? "tozero" : "normal",
    ...(high !== null && { range: [low, high + 0.01 * (high - low)] }),
    gridcolor: GRID,
    zeroline: false,
    fixedrange: true,
  });
  const values = valueAxis(chart.series.every(isLine) ? chart.lines_unit || chart.unit : chart.unit);
  const categories = { ...categoryAxis(chart.categories, width, isZoomed), title: axisTitle(chart.category_title) };
  return {
    ...baseLayout(chart.categories.join()),
    margin: { l: values.title.text ? 72 : 52, r: twoAxes ? 56 : 48, t: 34, b: chart.category_title ? 48 : 28 },
    showlegend: true,
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal", font: { color: INK } },
    hovermode: chart.sideways ? "y unified" : "x unified",
    xaxis: chart.sideways ? values : { ...categories, spikethickness: 1, spikecolor: MUTED, spikedash: "dot" },
    yaxis: chart.sideways ? { type: "category", autorange: "reversed", automargin: true, ticklabelstandoff: 8 } : values,
    ...(twoAxes && { yaxis2: { ...valueAxis(chart.lines_unit), overlaying: "y", side: "right", showgrid: false, tickmode: "auto" } }),
  };
}

function heatTrace(map) {
  const gap = map.rows.length > 60 ? 0 : 2;
  return {
    type: "heatmap",
    x: distinct(map.columns),
    y: distinct(map.rows),
    z: map.values,
    xgap: gap,
    ygap: gap,
    colorscale: HEAT,
    hoverongaps: false,
    hovertemplate: `%{y} %{x}<br><b>%{z:${numberFormat(map.number_format, 1)}}</b><extra></extra>`,
    colorbar: { thickness: 10, outlinewidth: 0, tickformat: numberFormat(map.number_format, 1) },
  };
}

function heatLayout(map, width) {
  return {
    ...baseLayout(map.rows.join()),
    margin: { l: 48, r: 24, t: 52, b: 8 },
    xaxis: { ...categoryAxis(map.columns, width - 120), side: "top", showline: false },
    yaxis: { type: "category", autorange: "reversed", automargin: true, showgrid: false, ticklabelstandoff: 8 },
  };
}
