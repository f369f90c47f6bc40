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
