// The opening screen: a dropped file, the examples and the calculator.

import { showCalculators } from "./calculator.js";
import { fill, h, notice } from "./dom.js";
import { Latest } from "./latest.js";
import { discard, get, openTab, post, upload } from "./server.js";
import { Trail } from "./trail.js";

const ATTACHING = "To add it to a step instead, as with a list of shifts or people, drop it on its field.";

const byId = (id) => document.getElementById(id);
const showTrouble = (error) => fill(byId("trouble"), notice("bad", "", [error.message]));
const [catalogue] = await Promise.all([get("catalogue"), openTab()]).catch((error) => {
  showTrouble(error);
  throw error;
});
const jobs = Object.values(catalogue.jobs), trail = new Trail(catalogue), opening = new Latest();

/** `prepare` gives the first step's job and state. */
function begin(words, prepare) {
  fill(byId("trouble"));
  opening.run(words, (signal) => openTab().then(() => prepare(signal)), ([job, state]) => trail.begin(job, state), showTrouble);
}

function openFile(dropped) {
  begin(`Reading ${dropped.name}`, async (signal) => {
    const file = await upload(dropped, catalogue.upload, signal);
    const recognised = await post(`files/${file.key}/kind`, undefined, signal).catch((error) => {
      discard(file.key);
      throw error;
    });
    return [recognised.job, { files: { file }, recognised }];
  });
}

function demoCard(job, title, prepare) {
  const onclick = () => begin("Opening the example", async (signal) => [job.name, await prepare(signal)]);
  return h("li", {}, h("button", { type: "button", onclick }, h("span.tag", {}, job.label), h("strong", {}, title)));
}

function listenForFiles() {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files") && event.target.type !== "file";
  byId("file").addEventListener("change", ({ target }) => {
    if (target.files[0]) openFile(target.files[0]);
    target.value = "";
  });
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dragging"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dragging");
    if (!hasFiles(event)) return;
    event.preventDefault();
    const { files } = event.dataTransfer, input = event.target.closest(".field.file")?.querySelector("input");
    if (files.length !== 1) showTrouble({ message: "Drop one file at a time." });
    else if (input) Object.assign(input, { files }).dispatchEvent(new Event("change"));
    else if (!trail.shown || trail.steps.length < 2 || confirm(`Close these steps and begin again with ${files[0].name}? ${ATTACHING}`)) openFile(files[0]);
  });
}

listenForFiles();
byId("trouble").before(h("div.floating", {}, opening.element));
byId("limit").append(`, up to ${catalogue.upload.megabytes} MB`);
fill(byId("demos"), jobs.map((job) => [
  job.demos.map((title, number) => demoCard(job, title, (signal) => post(`demos/${job.name}/${number}`, undefined, signal))),
  !job.isCalculator && job.fieldsWithoutFile && demoCard(job, "Begin without a file", () => ({ typed: { ...job.opening } })),
]));
fill(byId("templates"), "Templates to fill in:", jobs.filter((job) => job.template).map(({ template }) =>
  h("a", { href: `/page/templates/${template.name}.xlsx`, title: template.title, download: true }, template.name)));
fill(byId("footer"), `Redial Planner ${catalogue.version}. The examples are invented. Scripts can use the same jobs: `,
  h("a", { href: "/openapi.json" }, "the API's description"), ".");
showCalculators(byId("calculator"), jobs.filter((job) => job.isCalculator));
