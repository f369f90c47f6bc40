// The browser's part in coming in from an LMS.

const PATIENCE_MS = 3000;
const platform = window.parent === window ? window.opener : window.parent;

/** Asks the platform's storage, and gives its answer, or an empty one if none comes. */
function ask(subject, { target, origin, key, value }) {
  return new Promise(resolve => {
    const message_id = `${subject}-${key}`;
    addEventListener("message", ({ data, origin: from }) => {
      if (from === origin && data?.message_id === message_id && data.subject === `${subject}.response`) resolve(data);
    });
    setTimeout(resolve, PATIENCE_MS, {});
    try {
      (target === "_parent" ? platform : platform.frames[target]).postMessage({ subject, message_id, key, value }, origin);
    } catch {
      resolve({}); // There is no such frame.
    }
  });
}

const login = document.querySelector("#login");
if (login) {
  await ask("lti.put_data", JSON.parse(login.dataset.storage));
  location.replace(login.href); // Even without storage, the cookie may do.
}

const resume = document.querySelector("#resume[data-storage]");
if (resume) {
  const { value } = await ask("lti.get_data", JSON.parse(resume.dataset.storage));
  resume.elements.proof.value = value ?? "";
  resume.querySelector("button").disabled = !value;
  document.querySelector("#unproven").hidden = Boolean(value);
}

document.querySelector("#reply")?.submit();

if (document.querySelector("#registered")) platform?.postMessage({ subject: "org.imsglobal.lti.close" }, "*");
