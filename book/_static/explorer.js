// Shows the frame that an explorer's sliders select. The frames are in row-major order.
document.addEventListener("DOMContentLoaded", () => {
  for (const explorer of document.querySelectorAll(".relib-explorer")) {
    const frames = JSON.parse(explorer.querySelector("script").textContent);
    const image = explorer.querySelector("img");
    const sliders = explorer.querySelectorAll("input");
    const update = () => {
      let index = 0;
      for (const slider of sliders) {
        const texts = JSON.parse(slider.dataset.texts);
        const text = texts[slider.valueAsNumber];
        index = index * texts.length + slider.valueAsNumber;
        slider.setAttribute("aria-valuetext", text);
        slider.nextElementSibling.textContent = text;
      }
      [image.src, image.alt] = frames[index];
    };
    for (const slider of sliders) {
      slider.disabled = false;
      slider.addEventListener("input", update);
    }
    update();
  }
});
