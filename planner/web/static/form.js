// A job's settings and options as fields, drawn from their definitions.

import { button, fill, h, newId, select } from "./dom.js";

const TYPING_PAUSE = 450; // ms
const SOURCES = ["column", "Settings sheet", "start times"]; // of a value that the file gave

export class Form {
  /**
   * `owner` has `typed` (text by name) and `changed()`; with file fields, also `files` and `attach(name, file)`.
   * A field named in `apart` is made, but left for the owner to place.
   */
  constructor(definitions, owner, apart = []) {
    this.fields = new Map(definitions.map((each) => [each.name, new Field(each, owner)]));
    const placed = [...this.fields.values()].filter((field) => !apart.includes(field.name));
    const within = (section) => placed.filter((field) => field.section === section).map((field) => field.element);
    const sections = [...new Set(placed.map((field) => field.section))].filter(Boolean);
    this.count = h("span.badge");
    this.further = placed.filter((field) => field.section);
    this.more = h("details.more", { hidden: !sections.length },
      h("summary", {}, "More settings", this.count),
      sections.map((section) => h("fieldset", {}, h("legend", {}, section), within(section))));
    this.element = h("div.form", {}, h("div.main-fields", {}, within("")), this.more);
  }

  /** As [name, text], for the server. */
  entries() {
    return [...this.fields.values()].flatMap((field) => field.entries());
  }

  /** Shows what a run took for the fields that were left blank. */
  showUsed(used) {
    for (const field of this.fields.values()) field.showUsed(used[field.name]);
    const count = this.further.filter((field) => field.entries().length).length;
    fill(this.count, count && `${count} set`);
  }

  /** Puts an error beside its field, and says whether there is such a field. Without arguments, clears it. */
  showError(about, message) {
    const field = this.fields.get(about);
    if (this.further.includes(field)) this.more.open = true;
    for (const each of this.fields.values()) each.showError(each === field ? message : "");
    return Boolean(field);
  }
}

class Field {
  constructor(definition, owner) {
    Object.assign(this, definition, { owner });
    const id = newId();
    this.control = this.makeControl({ id, name: this.name, "aria-describedby": `${id}-error ${id}-help` });
    this.error = h("p.error", { id: `${id}-error`, role: "alert" });
    this.range = this.slider && this.makeSlider();
    this.attached = this.kind === "file" && h("div.attached");
    this.element = h(`div.field.${this.kind}`, {},
      h("label", { for: id }, this.label), this.control, this.range, this.attached, this.error,
      h("p.help", { id: `${id}-help` }, this.help));
    this.showFile();
  }

  get text() {
    return this.owner.typed[this.name] ?? "";
  }

  set(text) {
    clearTimeout(this.pause);
    if (text === this.text) return;
    this.owner.typed[this.name] = text;
    this.owner.changed();
  }

  entries() {
    const texts = this.kind === "pairs" ? this.text.split(/[;,]/) : [this.text];
    return texts.filter((text) => text.trim()).map((text) => [this.name, text.trim()]);
  }

  makeControl(attributes) {
    if (this.kind === "switch") {
      const onchange = () => this.set(this.control.checked ? "true" : "");
      return h("input", { ...attributes, type: "checkbox", role: "switch", checked: Boolean(this.text), onchange });
    }
    if (this.kind === "choice") {
      const choices = this.choices.map((word) => [word, word.replaceAll("_", " ")]);
      return select([["", this.hint], ...choices], this.text, (word) => this.set(word), attributes);
    }
    if (this.kind === "file") {
      return h("input", { ...attributes, type: "file", onchange: () => this.attach(this.control.files[0]) });
    }
    const take = () => this.set(this.control.value);
    const oninput = () => {
      clearTimeout(this.pause);
      this.pause = setTimeout(take, TYPING_PAUSE);
    };
    return h("input", {
      ...attributes, type: "text", value: this.text, placeholder: this.hint, autocomplete: "off", spellcheck: "false",
      oninput, onchange: take,
    });
  }

  makeSlider() {
    const [min, max, step] = this.slider;
    const oninput = () => {
      const value = this.range.valueAsNumber;
      this.control.value = this.kind === "share" ? `${+(100 * value).toPrecision(12)}%` : `${value}`;
      this.moveSlider(value);
      this.set(this.control.value);
    };
    return h("input.unset", { type: "range", min, max, step, value: min, "aria-label": `${this.label} slider`, oninput });
  }

  moveSlider(number) {
    const [min, max] = this.slider;
    this.range.classList.toggle("unset", number == null);
    this.range.value = number ?? min;
    this.range.style.setProperty("--filled", `${(100 * (this.range.value - min)) / (max - min)}%`);
    this.range.setAttribute("aria-valuetext", this.control.value || this.control.placeholder);
  }

  showUsed(used) {
    const source = SOURCES.includes(used?.source);
    const fromFile = source && (used.text === "by row" ? "from the file" : `${used.text} (file)`);
    const blank = fromFile || (used?.source === "default" && used.text !== "none" && used.text) || this.hint;
    if (this.kind === "choice") this.control.options[0].text = `${blank.replaceAll("_", " ")}${source ? "" : " (default)"}`;
    else if (this.control.type === "text") this.control.placeholder = used?.text === "none" && this.hasDefault ? "none" : blank;
    if (this.range && document.activeElement !== this.range) this.moveSlider(used?.number);
  }

  showError(message) {
    if (this.error.textContent === message) return;
    fill(this.error, message);
    if (message) this.error.scrollIntoView({ block: "nearest" });
    this.control.setAttribute("aria-invalid", Boolean(message));
  }

  async attach(file) {
    await this.owner.attach(this.name, file).catch((error) => this.showError(error.message));
    this.control.value = "";
    this.showFile();
  }

  showFile() {
    if (!this.attached) return;
    const file = this.owner.files[this.name];
    const remove = button("Remove", () => this.attach(null), "small", { "aria-label": `Remove ${file?.name}` });
    fill(this.attached, file && [h("span", {}, file.name), remove]);
  }
}
