// The editor: line numbers, the live preview with its faults, and saving.
import { post } from "./post.js";
import { make, send } from "./sending.js";

const [source, text, lines, faultList, preview, elsewhere, unsaved, saved, picture] =
  ["source", "text", "lines", "faults", "preview", "elsewhere", "unsaved", "saved", "picture"].map(id => document.getElementById(id));
const PAUSE_MS = 400;
let kept = text.value, faults = [], timer, busy = false, again = false;

function numberLines() {
  const tones = new Map(faults.map(fault => [fault.line, fault.is_warning ? "warn" : "bad"]).reverse());
  lines.replaceChildren(...text.value.split("\n").map((_, at) => make("div", { className: tones.get(at + 1) ?? "" }, at + 1)));
  lines.scrollTop = text.scrollTop;
}

function goToLine(number) {
  const all = text.value.split("\n"), start = all.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  text.focus();
  text.setSelectionRange(start, start + (all[number - 1] ?? "").length);
  text.scrollTop = (lines.children[number - 1]?.offsetTop ?? 0) - text.clientHeight / 2;
}

function showFaults(found) {
  if (JSON.stringify(found) === JSON.stringify(faults)) return;
  faults = found;
  faultList.replaceChildren(...faults.map(({ line, message, is_warning }) => {
    const place = line ? [make("button", { type: "button", className: "quiet", onclick: () => goToLine(line) }, `Line ${line}`), " "] : [];
    return make("div", { className: `note ${is_warning ? "warn" : "bad"}` }, make("p", {}, ...place, message));
  }));
  numberLines();
}

/** Keeps what was open, typed and in focus. */
function showPreview(html) {
  const open = [...preview.querySelectorAll("details[open]")].map(each => each.id);
  const focused = preview.contains(document.activeElement) && document.activeElement.name, typed = new FormData(preview);
  preview.innerHTML = html;
  for (const each of preview.querySelectorAll("details")) each.open = open.includes(each.id);
  for (const [name, value] of typed) if (name.startsWith("answer:") && preview.elements[name]) preview.elements[name].value = value;
  for (const each of preview.querySelectorAll(".scroll, .statement")) if (each.scrollWidth > each.clientWidth) each.tabIndex = 0;
  preview.elements[focused]?.focus({ preventScroll: true });
}

// One request at a time, so that fast typing cannot pile them up, nor an old answer come last.
async function refresh() {
  again = busy;
  if (busy) return;
  busy = true;
  const fields = new FormData(source);
  for (const [name, value] of new FormData(preview)) fields.append(name, value);
  try {
    const answer = await post(source.dataset.preview, fields);
    showFaults(answer.faults);
    if (answer.html) showPreview(answer.html);
    preview.classList.toggle("stale", !answer.html);
    elsewhere.hidden = !answer.changed_elsewhere || source.ariaBusy === "true" || fields.get("version") !== source.elements.version.value;
  } catch (error) {
    showFaults([{ message: error.message }]);
  }
  busy = false;
  if (again) refresh();
}

text.addEventListener("input", () => {
  numberLines();
  if (unsaved) unsaved.hidden = text.value === kept;
  saved?.replaceChildren();
  source.querySelector(".outcome")?.remove(); // A question about the text as it was must not be answered now.
  clearTimeout(timer);
  timer = setTimeout(refresh, PAUSE_MS);
});
text.addEventListener("scroll", () => (lines.scrollTop = text.scrollTop));
text.addEventListener("keydown", event => {
  if (event.key !== "Enter" || event.isComposing) return;
  event.preventDefault();
  const indent = text.value.slice(0, text.selectionStart).split("\n").at(-1).match(/^ */)[0];
  document.execCommand("insertText", false, `\n${indent}`); // Nothing newer keeps Undo working.
});
document.addEventListener("keydown", event => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey) || !saved) return;
  event.preventDefault();
  source.requestSubmit();
});

source.addEventListener("submit", async event => {
  event.preventDefault();
  const sent = text.value, answer = await send(source, new FormData(source));
  if (!answer) return refresh();
  source.elements.version.value = answer.version;
  kept = sent;
  unsaved.hidden = text.value === kept;
  saved.innerHTML = answer.html;
});

preview.addEventListener("change", ({ target }) => ["variant", "assignment"].includes(target.name) && refresh());
preview.addEventListener("submit", event => {
  event.preventDefault();
  refresh();
});

picture?.addEventListener("submit", async event => {
  event.preventDefault();
  const answer = await send(picture, new FormData(picture));
  if (!answer) return;
  const line = `image: ${answer.name}`, old = /^image:.*$/m;
  text.value = old.test(text.value) ? text.value.replace(old, line) : `${text.value.trimEnd()}\n${line}\n`;
  text.dispatchEvent(new Event("input"));
});

// A copy is made of the text as it stands here.
const copy = document.querySelector("form.copy");
copy.addEventListener("formdata", ({ formData }) => formData.set("text", text.value));
addEventListener("beforeunload", event => text.value !== kept && copy.ariaBusy !== "true" && event.preventDefault());
addEventListener("focus", refresh);

numberLines();
refresh();
