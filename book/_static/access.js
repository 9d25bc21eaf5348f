// Whatever scrolls sideways must be reachable from the keyboard.
window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const boxes = ".relib-table, .pst-scrollable-table-container, div.math, pre, .text_latex";
  for (const box of document.querySelectorAll(`article :is(${boxes})`)) {
    box.tabIndex = 0;
  }
});

// The blank corner of a table is not a heading, and a screen reader should not announce it as one.
document.addEventListener("DOMContentLoaded", () => {
  for (const cell of document.querySelectorAll("article th")) {
    if (!cell.textContent.trim()) cell.replaceWith(document.createElement("td"));
  }
});
