// Whatever scrolls sideways must be reachable from the keyboard.
async function makeScrollingFocusable() {
  await window.MathJax?.startup?.promise;
  const boxes = ".relib-table, .pst-scrollable-table-container, div.math, pre, .text_latex";
  for (const box of document.querySelectorAll(`article :is(${boxes})`)) {
    box.tabIndex = 0;
  }
}
window.addEventListener("load", makeScrollingFocusable);
document.addEventListener("relib-new-numbers", makeScrollingFocusable);

// The blank corner of a table is not a heading, and a screen reader should not announce it as one.
document.addEventListener("DOMContentLoaded", () => {
  for (const cell of document.querySelectorAll("article th")) {
    if (!cell.textContent.trim()) cell.replaceWith(document.createElement("td"));
  }
});
