// Whatever scrolls sideways must be reachable from the keyboard.
window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  for (const box of document.querySelectorAll("article :is(.relib-table, div.math, pre, .text_latex)")) {
    box.tabIndex = 0;
  }
});
