// "New numbers": swaps an exercise and its solution for the next of their prepared variants.
document.addEventListener("DOMContentLoaded", () => {
  const prepared = (place) => [...place.parentElement.querySelectorAll(":scope > template")];

  for (const statement of document.querySelectorAll("div.exercise .relib-variant")) {
    const solution = statement.closest("div.exercise").nextElementSibling;
    const places = [statement, solution.querySelector(".relib-variant")];
    // Each set's nodes are kept, so that a reader who comes back to it finds their own answers.
    const sets = places.map((place) => [
      [...place.childNodes],
      ...prepared(place).map((template) => [...document.importNode(template.content, true).childNodes]),
    ]);
    const count = sets[0].length;
    const bar = document.createElement("p");
    bar.className = "relib-new-numbers";
    bar.innerHTML = '<button type="button">New numbers</button> <span aria-live="polite"></span>';
    statement.after(bar);

    let shown = 0;
    const say = () => (bar.lastChild.textContent = `Set ${shown + 1} of ${count}`);
    say();
    bar.firstChild.addEventListener("click", async () => {
      await MathJax.startup.promise;
      shown = (shown + 1) % count;
      places.forEach((place, i) => place.replaceChildren(...sets[i][shown]));
      // An open solution would give the new answer away.
      if (!solution.classList.contains("toggle-hidden")) solution.querySelector(".toggle-button").click();
      say();
      document.dispatchEvent(new Event("relib-new-numbers"));
      await MathJax.typesetPromise(places.filter((place) => !place.querySelector("mjx-container")));
    });
  }
});
