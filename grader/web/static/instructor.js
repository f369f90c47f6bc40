// What the instructor's pages share: forms, keys, dropped files and the progress of marking.
import { send } from "./sending.js";

const all = selector => document.querySelectorAll(selector);

document.addEventListener("submit", async event => {
  const form = event.target;
  if (!form.matches("[data-send]")) return;
  event.preventDefault();
  const answer = await send(form, new FormData(form, event.submitter));
  if (!answer) return;
  form.ariaBusy = "true"; // A second Enter must not send it again while the next page loads.
  location.assign(answer.next);
});
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

// The session of an LMS's frame holds in that frame alone, so there a link cannot open a new tab.
for (const link of window === top ? [] : all("a[target=_blank]")) {
  link.removeAttribute("target");
  const form = link.closest("form[data-send]");
  if (form) askBeforeLosing(form);
}

function askBeforeLosing(form) {
  const filled = () => JSON.stringify([...new FormData(form)]), atFirst = filled();
  addEventListener("beforeunload", event => filled() !== atFirst && form.ariaBusy !== "true" && event.preventDefault());
}

for (const form of all("form[data-auto]")) {
  form.querySelector("button").hidden = true;
  form.addEventListener("change", ({ target }) => {
    sessionStorage.focus = target.name;
    form.requestSubmit();
  });
  form.elements[sessionStorage.focus]?.focus();
  delete sessionStorage.focus;
}

// The keys of the review. A mark holds no letters, so they work in its box too.
const marking = document.querySelector("form.marking");
if (marking?.elements.answers) marking.elements.score.focus({ preventScroll: true });
const BOXES = { w: "student", t: "score", f: "score", c: "comment" };
document.addEventListener("keydown", event => {
  const { target } = event, key = event.key?.toLowerCase();
  if (marking?.contains(target) && target.name === "comment" && key === "enter" && !event.shiftKey && !event.isComposing) {
    event.preventDefault();
    return marking.querySelector("button").click();
  }
  if (!document.querySelector(".keys") || event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
  if (key === "escape" && marking?.contains(target)) return marking.elements.score.focus();
  if (target.matches("input:not([name=score]), textarea, select")) return;
  const box = marking?.elements[BOXES[key]], control = /^[a-z]$/.test(key) && document.querySelector(`[data-key=${key}]`);
  if (!box && !control) return;
  event.preventDefault();
  if (key === "f") box.value = box.dataset.most;
  if (box) box.select(), box.focus();
  else control.click();
});

for (const zone of all("form.drop")) {
  const input = zone.querySelector("input[type=file]");
  document.addEventListener("dragover", event => {
    event.preventDefault();
    zone.classList.add("over");
  });
  document.addEventListener("dragleave", () => zone.classList.remove("over"));
  document.addEventListener("drop", event => {
    zone.classList.remove("over");
    if (event.target.matches("input[type=file]") && event.target !== input) return;
    event.preventDefault();
    input.files = event.dataTransfer.files;
    // Where there are files already, the instructor first says what becomes of them.
    if (zone.elements.earlier) zone.querySelector("button").focus();
    else zone.requestSubmit();
  });
}

for (const place of all("[data-progress]")) {
  const [words, progress] = place.querySelector("label").children;
  let isLeaving = false; // A reload would cancel the link that was just followed.
  addEventListener("beforeunload", () => (isLeaving = true));
  const poll = async () => {
    const { stage } = await fetch(place.dataset.progress).then(response => response.json()).catch(() => ({ stage: {} }));
    if (!stage) return isLeaving || location.reload();
    if (stage.total) {
      words.textContent = `${stage.name}: ${stage.done} of ${stage.total}`;
      progress.max = stage.total;
      progress.value = stage.done;
    }
    setTimeout(poll, 500);
  };
  poll();
}

for (const box of all("[data-filter]")) {
  box.addEventListener("input", () => {
    const words = box.value.toLowerCase().split(/\s+/);
    for (const card of all("[data-words]")) card.hidden = !words.every(word => card.dataset.words.toLowerCase().includes(word));
  });
}

document.addEventListener("click", async ({ target }) => {
  const button = target.closest("button"), row = button?.closest("li");
  if (button?.dataset.copy) {
    try {
      await navigator.clipboard.writeText(button.dataset.copy);
      button.firstChild.textContent = "Copied";
    } catch {
      prompt("Copy this link:", button.dataset.copy); // Only a secure page may write to the clipboard.
    }
  } else if (button?.dataset.row === "add") {
    const rows = document.querySelector(".rows");
    rows.append(document.getElementById("row").content.cloneNode(true));
    rows.lastElementChild.querySelector("select").focus();
  } else if (button?.dataset.row === "up") {
    if (row.previousElementSibling) row.after(row.previousElementSibling);
  } else if (button?.dataset.row === "remove") {
    row.remove();
    document.querySelector("[data-row=add]").focus();
  }
});
