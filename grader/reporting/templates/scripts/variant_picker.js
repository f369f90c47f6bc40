// These two repeat grader.identity.bare_id and grader.bank.variants exactly. Python's white space is not JavaScript's \s.
function canonicalId(id) {
  const space = /[\t-\r\x1c- \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/g;
  const unseen = /[\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g;
  const bare = id.replace(/\p{Surrogate}/gu, "?").normalize("NFKC").replace(space, "").replace(unseen, "")
    .replace(/^[#']+/, "").replace(/^([0-9]+)\.0+$/, "$1");
  return bare.normalize("NFKC").toLowerCase().replace(/^[#0]+/, "");
}

function variantFor(id) {
  let state = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(seed + "/" + canonicalId(id))) state = Math.imul(state ^ byte, 0x01000193);
  state = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
  return ((state ^ (state >>> 16)) >>> 0) % count + 1;
}

const field = document.getElementById("student"), places = document.querySelectorAll(".varies");
const waiting = places[0].innerHTML;

function show(id) {
  document.getElementById("whose").textContent = id && "These are the numbers for student ID " + id + ".";
  stored.problems.forEach((problem, i) => {
    const rendering = problem.renderings[problem.byVariant[variantFor(id) - 1]];
    places[i].innerHTML = id ? rendering.map(piece => stored.pieces[piece]).join("") : waiting;
  });
}

// Half an id has numbers too, and they are somebody else's.
field.addEventListener("input", () => show(""));
document.getElementById("picker").addEventListener("submit", event => {
  event.preventDefault();
  show(field.value.trim() && field.value);
});
