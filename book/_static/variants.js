// "New numbers": swaps an exercise and its solution for the next of their prepared variants.
document.addEventListener("DOMContentLoaded", () => {
  const prepared = (place) => [...place.parentElement.querySelectorAll(":scope > template")];

  for (const statement of document.querySelectorAll("div.exercise .relib-variant")) {
    const next = statement.closest("div.exercise").nextElementSibling;
    const solution = next?.matches(".solution") ? next : null; // the site may withhold it
    const places = solution ? [statement, solution.querySelector(".relib-variant")] : [statement];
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
      if (solution?.matches(":not(.toggle-hidden)")) solution.querySelector(".toggle-button").click();
      say();
      document.dispatchEvent(new Event("relib-new-numbers"));
      await MathJax.typesetPromise(places.filter((place) => !place.querySelector("mjx-container")));
    });
  }
});
