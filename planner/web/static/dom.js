// Building elements. A string always becomes a text node, so nothing from a file is ever read as HTML.

let lastId = 0;
export const newId = () => `e${++lastId}`;

/** An element, as in h("p.help", {id}, "text"). An attribute such as onclick is a listener. */
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, ...children);
}

/** Replaces the children. Lists are flattened, and what is false or empty is left out. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

export function button(text, onclick, look = "", attributes = {}) {
  return h(`button.button${look && `.${look}`}`, { type: "button", onclick, ...attributes }, text);
}

/** A list of [value, text] to choose from. */
export function select(choices, value, onChoice, attributes = {}) {
  const options = choices.map(([each, text]) => h("option", { value: each }, text));
  const element = h("select", { ...attributes, onchange: () => onChoice(element.value) }, options);
  element.value = value;
  return element;
}

export function notice(tone, title, lines, ...actions) {
  const paragraphs = lines.map((line) => h("p", {}, line));
  return h(`div.notice.${tone}`, {}, h("div", {}, title && h("strong", {}, title), paragraphs), actions);
}

const fading = new WeakMap();

/** Greys out what is no longer up to date; after a moment, so that a quick reply causes no flicker. */
export function markStale(element, isStale) {
  if (isStale && fading.has(element)) return;
  clearTimeout(fading.get(element));
  fading.delete(element);
  element.classList.remove("stale");
  if (isStale) fading.set(element, setTimeout(() => element.classList.add("stale"), 300));
}

/** Text to copy, such as a command. */
export function snippet(title, text) {
  const copy = button("Copy", async () => {
    await navigator.clipboard.writeText(text);
    copy.textContent = "Copied";
  }, "small", { "aria-label": `Copy: ${title}` });
  const words = text.split(/(?= --)/).map((part) => h("span", {}, part)); // a line must not break within a flag
  return h("div.snippet", {}, h("span", {}, title), h("div", {}, h("code", {}, words), copy));
}

/** Tabs over one panel. The arrow keys move between them. */
export class Tabs {
  constructor(label, panel, onChoice) {
    Object.assign(this, { panel, onChoice, names: [], chosen: null });
    panel.setAttribute("role", "tabpanel");
    this.element = h("div.tabs", { role: "tablist", "aria-label": label, onkeydown: (event) => this.step(event) });
  }

  /** Keeps the chosen tab if it is still among them. */
  offer(names) {
    if (names.join("\n") !== this.names.join("\n")) {
      this.names = names;
      const tab = (name) => h("button", { type: "button", role: "tab", id: newId(), onclick: () => this.choose(name) }, name);
      fill(this.element, names.map(tab));
    }
    this.choose(names.includes(this.chosen) ? this.chosen : names[0]);
  }

  choose(name) {
    this.chosen = name;
    [...this.element.children].forEach((tab, at) => {
      const isChosen = this.names[at] === name;
      tab.setAttribute("aria-selected", isChosen);
      tab.tabIndex = isChosen ? 0 : -1;
      if (isChosen) this.panel.setAttribute("aria-labelledby", tab.id);
    });
    this.onChoice(name);
  }

  step(event) {
    const now = this.names.indexOf(this.chosen), count = this.names.length;
    const next = { ArrowRight: (now + 1) % count, ArrowLeft: (now + count - 1) % count, Home: 0, End: count - 1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    this.choose(this.names[next]);
    this.element.children[next].focus();
  }
}
