// Saves answers as they are typed, shows how each is read, and lets a grid be pasted into and crossed by arrow keys.

import { post } from "./post.js";

const PAUSE_MS = 400, RETRY_MS = 5000;

const form = document.getElementById("answers"), saved = document.getElementById("saved");
const changed = new Set(); // questions that the server has not confirmed
let timer, saving = Promise.resolve(), underWay = 0, submitted = false;

function say(text, isFault = false) {
  saved.textContent = text;
  saved.className = isFault ? "bad" : "";
}

/** One at a time, so that an older save never overtakes a newer. */
function save() {
  clearTimeout(timer);
  underWay++;
  return (saving = saving.then(send).finally(() => underWay--));
}

async function send() {
  const questions = [...changed];
  if (!questions.length) return;
  changed.clear();
  const fields = new URLSearchParams({ csrf: form.elements.csrf.value });
  for (const box of questions.flatMap(question => [...question.querySelectorAll("[name]")])) fields.set(box.name, box.value);
  try {
    const { remarks } = await post(form.dataset.draft, fields);
    for (const question of form.querySelectorAll(".question")) {
      if (!changed.has(question)) show(question, remarks[question.dataset.id] ?? { text: "", is_fault: false });
    }
    if (!changed.size) say("Saved");
  } catch (error) {
    for (const question of questions) changed.add(question);
    say(`Not saved yet. ${error.message}`, true);
    timer = setTimeout(save, RETRY_MS);
  }
}

function show(question, { text, is_fault }) {
  const remark = question.querySelector(".remark");
  if (remark.textContent !== text) remark.textContent = text; // A screen reader speaks each change.
  remark.classList.toggle("bad", is_fault);
}

function note(box) {
  const question = box.closest(".question");
  question.querySelector(".verdict")?.remove(); // It was about another answer.
  changed.add(question);
  say("Saving…");
  clearTimeout(timer);
  timer = setTimeout(save, PAUSE_MS);
}

/** The box so many rows and columns away in the same grid, if there is one. */
function neighbour(box, down, across) {
  const cell = box.closest(".grid td"), rows = cell?.closest("tbody").rows;
  return rows?.[cell.parentElement.sectionRowIndex + down]?.cells[cell.cellIndex + across]?.querySelector("input");
}

form.addEventListener("input", ({ target }) => note(target));

form.addEventListener("paste", event => {
  const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, ""), box = event.target;
  if (!box.matches("input") || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const rows = text.split(/\r?\n/).map(line => line.split("\t"));
  const fits = rows.every((cells, down) => neighbour(box, down, cells.length - 1));
  if (fits) rows.forEach((cells, down) => cells.forEach((cell, across) => (neighbour(box, down, across).value = cell.trim())));
  // A box holds one line, and the browser would run the rows together.
  else box.setRangeText(rows.map(cells => cells.join(" ")).join("; "), box.selectionStart, box.selectionEnd, "end");
  note(box);
});

form.addEventListener("keydown", event => {
  const box = event.target, down = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!box.matches("input") || event.isComposing) return;
  let next = down && neighbour(box, down, 0);
  if (event.key === "Enter") { // It goes on to the next box, and never spends a check.
    const stops = [...form.querySelectorAll(".question [name], .actions button:enabled")];
    next = stops[stops.indexOf(box) + 1];
  }
  if (next) {
    event.preventDefault();
    next.focus();
  }
});

form.addEventListener("submit", async event => {
  clearTimeout(timer);
  if (underWay) {
    event.preventDefault();
    await saving;
    setTimeout(() => form.requestSubmit(event.submitter));
  } else submitted = true; // The form carries what is still unsaved.
});

// A page that has stood open must not undo what has since been typed on another device.
form.addEventListener("formdata", ({ formData }) => {
  for (const box of form.querySelectorAll(".question [name]")) {
    if (!changed.has(box.closest(".question"))) formData.delete(box.name);
  }
});

// The next page may be the one that hands in, so it waits until all is saved.
document.addEventListener("click", async event => {
  const link = event.target.closest("a[href]");
  if (!link || !(changed.size || underWay) || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  await save();
  location.assign(link.href);
});

// A phone may never come back to a page that it has put away.
document.addEventListener("visibilitychange", () => document.hidden && !submitted && save());
addEventListener("pageshow", () => (submitted = false));
addEventListener("beforeunload", event => {
  if (!submitted && (changed.size || underWay)) event.preventDefault();
});
