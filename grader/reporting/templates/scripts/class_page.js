document.getElementById("find")?.addEventListener("input", event => {
  const wanted = event.target.value.trim().toLowerCase();
  for (const row of document.querySelectorAll("#students tbody tr")) row.hidden = !row.textContent.toLowerCase().includes(wanted);
});
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach(fold => fold.open = true));
