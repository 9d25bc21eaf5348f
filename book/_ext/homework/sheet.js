// Lays out one student's sheet after another in the same page. It follows print_book.js.
MathJax.tex = { packages: { "[-]": ["noundefined"] } }; // so that an unknown command is an error

// Typesetting takes most of the time, and students have many formulas in common.
const typeset = new Map();

async function formula(source) {
  if (!typeset.has(source)) {
    const display = source.startsWith("\\[");
    const node = await MathJax.tex2chtmlPromise(source.slice(2, -2), { display });
    typeset.set(source, node.outerHTML);
  }
  return typeset.get(source);
}

// Or the browser would lay each sheet out once more, for the screen.
addEventListener("afterprint", () => document.body.replaceChildren());

// Gives the first fault in the sheet's formulas, or null.
async function layOut({ html, head }) {
  await MathJax.startup.promise;
  const sheet = document.createElement("div");
  sheet.innerHTML = html;
  for (const place of sheet.querySelectorAll(".math")) {
    const source = place.textContent;
    place.innerHTML = await formula(source);
    const fault = place.querySelector("mjx-merror");
    if (fault) return `${fault.dataset.mjxError}, in ${source}`;
  }
  MathJax.startup.document.clear();
  MathJax.startup.document.updateDocument(); // adds the styles of characters that are new
  document.documentElement.style.setProperty("--head", `"${CSS.escape(head)}"`);
  document.body.replaceChildren(sheet);
  await prepare();
  return null;
}
