// What every page shares. Each page also works without any script.

// Files that are too large are refused before they have been sent over a slow connection.
for (const form of document.querySelectorAll("form[data-most-bytes]")) {
  const inputs = [...form.querySelectorAll("input[type=file]")];
  form.addEventListener("change", ({ target }) => {
    const bytes = inputs.flatMap(input => [...input.files]).reduce((sum, file) => sum + file.size, 0);
    for (const input of inputs) input.setCustomValidity("");
    if (bytes >= Number(form.dataset.mostBytes)) {
      target.setCustomValidity(form.dataset.tooLarge);
      target.reportValidity();
    }
  });
}

// What is too wide for the screen scrolls, and the keyboard must be able to reach it to do so.
const widths = new ResizeObserver(entries => {
  for (const { target } of entries) {
    if (target.scrollWidth > target.clientWidth && !target.querySelector("input, a")) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});
for (const each of document.querySelectorAll(".scroll:not([tabindex]), .statement, math[display=block]")) widths.observe(each);
