// Checks a typed answer. relib_book/page/answers.py reads and judges in the same way.
document.addEventListener("DOMContentLoaded", () => {
  const [FANCY, PLAIN] = ["−–⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹×·*", "---+0123456789xxx"];
  const NUMBER = /^([+-]?)(?:(\d+\.?\d*|\.\d+)(?:(?:e|x10\^?)([+-]?\d+))?|10\^([+-]?\d+))$/;
  const GROUPED = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;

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

  function verdict(typed, { value, margin, unit }) {
    const numbers = readings(typed, unit);
    const near = (target) => numbers.some((x) => Math.abs(x - target) <= margin * (1 + 1e-9));
    if (!numbers.length) return ["unread", "Type one number, such as 2.5 or 1.2e-3."];
    if (near(+value)) return ["right", "✓ Right."];
    if (near(-value)) return ["wrong", "✗ Not yet: check the sign."];
    return ["wrong", "✗ Not yet. Check your working, or open the solution."];
  }

  for (const form of document.querySelectorAll(".relib-answer")) {
    const [input, button, output] = form.elements;
    input.disabled = button.disabled = false;
    input.addEventListener("input", () => (output.value = ""));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      [output.className, output.value] = verdict(input.value, form.dataset);
    });
  }
});
