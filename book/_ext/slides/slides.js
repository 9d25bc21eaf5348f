// Shows one slide at a time. The address holds its number, so a reload keeps the place.
const STEPS = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, " ": 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1 };
const SMALLEST_TEXT = 12; // px; below this a slide is left to overflow
const SPILL = 4; // px that may stand in the margin, as the bracket of an equation's number does
const slides = () => [...document.querySelectorAll("section")];
const current = () => Math.min(Math.max(parseInt(location.hash.slice(1)) || 1, 1), slides().length);

window.MathJax = {
  options: { processHtmlClass: "math", enableMenu: false, enableAssistiveMml: false },
  chtml: { matchFontHeight: false, scale: 1.08 },
  startup: {
    async pageReady() {
      await MathJax.startup.defaultPageReady();
      document.body.offsetHeight; // a font starts to load only once the page is laid out
      await document.fonts.ready;
      document.querySelectorAll(".words").forEach(shrinkToFit);
    },
  },
};

// The build cuts the text by an estimate, and cannot cut inside one formula or table.
function shrinkToFit(words) {
  const overflows = () =>
    words.offsetHeight > words.parentElement.clientHeight + SPILL ||
    words.scrollWidth > words.clientWidth + SPILL;
  let size = parseFloat(getComputedStyle(words).fontSize);
  while (overflows() && size > SMALLEST_TEXT) words.style.fontSize = `${--size}px`;
}

function show() {
  slides().forEach((slide, i) => slide.classList.toggle("shown", i + 1 === current()));
  document.querySelector("nav output").value = `${current()} / ${slides().length}`;
}

function goTo(number) {
  history.replaceState(null, "", `#${Math.min(Math.max(number, 1), slides().length)}`);
  show();
}

function fillWindow() {
  const stage = document.querySelector("main");
  const scale = Math.min(innerWidth / stage.offsetWidth, innerHeight / stage.offsetHeight);
  stage.style.setProperty("--scale", scale);
}

addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  // A slider that has the focus keeps the arrows, Home and End. A remote's page keys always turn.
  if (event.target.matches("input") && /^(Arrow|Home|End)/.test(event.key)) return;
  if (event.key in STEPS) goTo(current() + STEPS[event.key]);
  else if (event.key === "Home") goTo(1);
  else if (event.key === "End") goTo(slides().length);
  else if (event.key === "f") document.documentElement.requestFullscreen();
  else return;
  event.preventDefault();
  document.activeElement.blur();
});
// After a drag the arrows turn the slides again.
addEventListener("pointerup", () => setTimeout(() => document.activeElement.blur()));
addEventListener("click", ({ target }) => target.dataset.step && goTo(current() + Number(target.dataset.step)));
addEventListener("hashchange", show);
addEventListener("resize", fillWindow);
addEventListener("DOMContentLoaded", () => {
  fillWindow();
  show();
});
