// What the printed book needs from a browser: typesetting, measuring, and the page numbers.
window.MathJax = {
  options: { processHtmlClass: "math", enableMenu: false, enableAssistiveMml: false },
  chtml: { matchFontHeight: false, scale: 1.02 },
};

const all = (selector) => [...document.querySelectorAll(selector)];

async function prepare() {
  if (!MathJax.startup) throw new Error("The site has no MathJax. Build it with `make book`.");
  await MathJax.startup.promise;
  document.body.offsetHeight; // a font starts to load only once the page is laid out
  await document.fonts.ready;
  shrinkWhatIsTooWide();
  keepShortBlocksWhole();
  keepLeadsWithWhatTheyIntroduce();
}

// The body is as wide as the printed text, so what overflows here would be cut off on paper.
function shrinkWhatIsTooWide() {
  const ratios = all("table, mjx-container[display] > mjx-math").map((block) => [
    block,
    block.parentElement.clientWidth / block.getBoundingClientRect().width,
  ]);
  for (const [block, ratio] of ratios) if (ratio < 0.999) block.style.zoom = 0.99 * ratio;
}

// A long block may run over the page, as keeping it whole would leave a large gap.
function keepShortBlocksWhole() {
  const shorterThan = (millimetres) => (block) => block.offsetHeight < (millimetres * 96) / 25.4;
  const blocks = [
    ...all(".admonition, .cell, .highlight, dl.py").filter(shorterThan(70)),
    ...all(".exercise, .relib-algorithm, .relib-tabular, table").filter(shorterThan(115)),
  ];
  for (const block of blocks) block.style.breakInside = "avoid";
}

function keepLeadsWithWhatTheyIntroduce() {
  for (const lead of all("article p")) {
    if (lead.textContent.trim().endsWith(":")) lead.style.breakAfter = "avoid";
  }
}

function fillPageNumbers(numbers) {
  for (const blank of all(".print-page")) blank.textContent = numbers[blank.dataset.anchor];
  for (const entry of all(".print-index p")) listEachPageOnce([...entry.querySelectorAll("a")]);
}

// Of several mentions on one page, a definition is the one to keep.
function listEachPageOnce(links) {
  for (const link of links) {
    const same = links.filter((other) => other.textContent === link.textContent);
    link.hidden = link !== (same.find((other) => other.matches(".print-definition")) ?? same[0]);
  }
}

// With no font for them, two different characters are drawn as the same box.
function lacksJapanese() {
  const [first, second] = [..."信あ"].map((character) => {
    const pen = document.createElement("canvas").getContext("2d");
    pen.font = `40px ${getComputedStyle(document.body).fontFamily}`;
    pen.fillText(character, 0, 50);
    return pen.canvas.toDataURL();
  });
  return first === second && /[\u3040-\u9fff]/.test(document.body.textContent);
}
