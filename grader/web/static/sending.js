// Sends a form in the background, so that one that fails keeps what was typed, and says why.

/** An element with these properties and children. */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const UNCONFIRMED = 428;

/** Gives the server's JSON, or nothing where it refused. If the server asks first, so does this. */
export async function send(form, fields) {
  if (form.ariaBusy === "true") return undefined;
  form.querySelector(".outcome")?.remove();
  const outcome = form.appendChild(make("div", { className: "outcome" }));
  form.ariaBusy = "true";
  const { status, answer } = await request(form.getAttribute("action"), fields, form.enctype.startsWith("multipart") && bar(outcome));
  form.ariaBusy = "false";
  outcome.replaceChildren();
  if (status === 200) return answer;
  const note = outcome.appendChild(make("div", { className: `note ${status === UNCONFIRMED ? "warn" : "bad"}`, role: "alert" }, make("p", {}, answer.error)));
  const agreed = status === UNCONFIRMED && ask(note);
  note.scrollIntoView({ block: "nearest" });
  if (!(await agreed)) return undefined;
  fields.set("confirmed", "yes");
  return send(form, fields);
}

function ask(note) {
  const before = document.activeElement;
  const [yes, no] = ["Go ahead", "Cancel"].map(words => make("button", { type: "button" }, words));
  note.append(make("div", { className: "actions" }, yes, no));
  no.focus();
  return new Promise(resolve => {
    yes.onclick = () => resolve(true);
    no.onclick = () => {
      note.remove();
      before.focus();
      resolve(false);
    };
  });
}

function bar(place) {
  const words = make("span", {}, "Sending"), progress = make("progress", {});
  place.append(make("label", {}, words, progress));
  return ({ loaded, total }) => {
    words.textContent = loaded < total ? `Sending: ${Math.round((100 * loaded) / total)}%` : "Unpacking";
    if (loaded < total) progress.value = loaded / total;
    else progress.removeAttribute("value");
  };
}

// `fetch` cannot say how much of an upload has gone.
function request(address, fields, onProgress) {
  return new Promise(resolve => {
    const call = new XMLHttpRequest();
    call.open("POST", address);
    call.setRequestHeader("Accept", "application/json");
    call.responseType = "json";
    if (onProgress) call.upload.onprogress = onProgress;
    call.onloadend = () => resolve({ status: call.response ? call.status : 0, answer: call.response ?? { error: "The server did not answer. Try again." } });
    call.send(fields);
  });
}
