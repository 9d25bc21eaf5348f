// Checks a typed answer. relib_book/page/answers.py reads and judges in the same way.
document.addEventListener("DOMContentLoaded", () => {
  const [FANCY, PLAIN] = ["−–⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹×·*", "---+0123456789xxx"];
  const NUMBER = /^([+-]?)(?:(\d+\.?\d*|\.\d+)(?:(?:e|x10\^?)([+-]?\d+))?|10\^([+-]?\d+))$/;
  const GROUPED = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
  const OTHER_UNIT = /^(.*[\d⁰¹²³⁴⁵⁶⁷⁸⁹])\s*(?![ex]$)([A-Za-zµ°][A-Za-z/·.^ ]*[23²³]?)$/;

  const tidy = (text) =>
    text
      .replace(/10(?=[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹])/g, "10^")
      .replaceAll("**", "^")
      .replace(/./g, (letter) => PLAIN[FANCY.indexOf(letter)] ?? letter)
      .toLowerCase()
      .replace(/[\s(){}]/g, "");
  const without = (text, end) => (end && text.endsWith(end) ? text.slice(0, -end.length) : text);

  // The comma of 1,250 may or may not be a decimal one, so there can be two readings.
  function readings(typed, unit) {
    let text = without(tidy(typed), tidy(unit));
    const scale = text.endsWith("%") ? 0.01 : 1;
    text = without(text, "%");
    const forms = [text.replaceAll(",", ".")];
    if (GROUPED.test(text)) forms.push(text.replaceAll(",", ""));
    return forms
      .map((form) => form.match(NUMBER))
      .filter(Boolean)
      .map(([, sign, digits, a, b]) => scale * Number(`${sign}${digits ?? 1}e${a ?? b ?? 0}`));
  }

  // `replies` holds the wrong numbers that can be explained, each with its margin and its reply.
  function verdict(whole, { value, margin, unit, replies }, withheld) {
    const typed = whole.split(/[=≈]/).at(-1);
    const numbers = readings(typed, unit);
    if (!numbers.length) {
      const other = typed.trim().match(OTHER_UNIT);
      if (!other || !readings(other[1], "").length)
        return ["unread", "Type one number, such as 2.5 or 1.2e-3."];
      return ["unread", `Give it ${unit ? `in ${unit}` : "as a plain number"}, not in ${other[2]}.`];
    }
    const near = (target, within) => numbers.some((x) => Math.abs(x - target) <= within * (1 + 1e-9));
    if (near(+value, +margin)) return ["right", "✓ Right."];
    const known = JSON.parse(replies).find(([target, within]) => near(target, within));
    const advice = withheld ? "Check your working." : "Check your working, or open the solution.";
    return ["wrong", known?.[2] ?? `✗ Not yet. ${advice}`];
  }

  // The boxes come disabled, since they need this script. New numbers bring new boxes.
  const enable = () =>
    document.querySelectorAll(".relib-answer :disabled").forEach((part) => (part.disabled = false));
  enable();
  document.addEventListener("relib-new-numbers", enable);
  document.addEventListener("input", ({ target }) => {
    if (target.form?.matches(".relib-answer")) target.form.querySelector("output").value = "";
  });
  document.addEventListener("submit", (event) => {
    if (!event.target.matches(".relib-answer")) return;
    event.preventDefault();
    const [input, , output] = event.target.elements;
    const withheld = event.target.closest("div.exercise:not(:has(+ .solution))");
    [output.className, output.value] = verdict(input.value, event.target.dataset, withheld);
  });
});
