// One switch hides the code of every cell and leaves the outputs. The choice holds on all pages.
(() => {
  const page = document.documentElement;
  const KEY = "relib-code";
  try {
    page.dataset.code = localStorage.getItem(KEY) ?? "shown"; // before anything is drawn
  } catch {} // a browser may forbid storage; the switch then lasts for one page

  document.addEventListener("DOMContentLoaded", () => {
    if (!document.querySelector("article .cell_input")) return;
    const label = document.createElement("label");
    label.className = "relib-code-switch";
    label.innerHTML = '<input type="checkbox" role="switch" autocomplete="off"> Hide all code';
    const box = label.firstChild;
    box.checked = page.dataset.code === "hidden";
    box.addEventListener("change", () => {
      // Keep the reader's place as the page grows or shrinks.
      const lines = [...document.querySelectorAll("article :is(h1, h2, section > p, img)")];
      const place = lines.find((line) => line.getBoundingClientRect().bottom > 60);
      const top = place?.getBoundingClientRect().top;
      page.dataset.code = box.checked ? "hidden" : "shown";
      if (place) scrollBy({ top: place.getBoundingClientRect().top - top, behavior: "instant" });
      try {
        localStorage.setItem(KEY, page.dataset.code);
      } catch {}
    });
    document.querySelector(".article-header-buttons").prepend(label);
  });
})();
