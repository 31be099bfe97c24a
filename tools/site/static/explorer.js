// Moves an explorer by swapping its top layer for a frame that was drawn when the site was built.
// Frames load as images, which a page opened from a disk may do too.
"use strict";

for (const form of document.querySelectorAll(".lab-explorer")) {
  const part = (name) => form.querySelector(`.lab-${name}`);
  const reels = [...form.querySelectorAll(".lab-reel")].map((element, i) => ({
    parts: [element, form.querySelectorAll(".lab-fixed")[i]],
    controls: [...element.querySelectorAll("input, select")],
    frames: JSON.parse(element.querySelector("script").textContent),
  }));
  const chosen = () => reels[form.elements.view?.value ?? 0];
  const count = (control) => control.length ?? Number(control.max) + 1;

  // The frame at the present position, or with one control moved by `step`.
  function frame(moved, step) {
    const { controls, frames } = chosen();
    let index = 0;
    for (const control of controls) {
      const position = Number(control.value) + (control === moved ? step : 0);
      if (position < 0 || position >= count(control)) return undefined;
      index = index * count(control) + position;
    }
    return frames[index];
  }

  function load([file]) {
    const image = part("moving").cloneNode();
    image.hidden = false;
    image.src = form.dataset.folder + file;
    return image;
  }

  // One frame loads at a time, and then the newest position: no backlog, and none out of order.
  // The old frame stays until the new one can be painted, and the lines change with it.
  let shown = frame();
  let loading = false;
  async function catchUp() {
    if (loading) return;
    loading = true;
    form.setAttribute("aria-busy", "true");
    while (shown !== frame()) {
      shown = frame();
      const [, score, code] = shown;
      const image = load(shown);
      image.hidden = await image.decode().then(() => false, () => true);
      part("moving").replaceWith(image);
      part("score").textContent = image.hidden ? "The picture did not load." : score;
      part("code").textContent = code;
    }
    if (part("moving").hidden) shown = undefined; // so that it is tried again
    form.removeAttribute("aria-busy");
    loading = false;
    for (const control of chosen().controls) {
      for (const next of [frame(control, -1), frame(control, 1)]) if (next) load(next);
    }
  }

  function update() {
    for (const reel of reels) {
      for (const element of reel.parts) element.classList.toggle("lab-away", reel !== chosen());
    }
    for (const slider of form.querySelectorAll("[type=range]")) {
      const text = slider.dataset.positions.split(" ")[slider.value];
      slider.setAttribute("aria-valuetext", text);
      slider.parentElement.querySelector(".lab-readout").textContent = text;
    }
    catchUp();
  }

  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  for (const button of form.querySelectorAll("[data-step]")) {
    button.addEventListener("click", () => {
      button.parentElement.querySelector("input").stepUp(button.dataset.step);
      update();
    });
  }
  part("reset").addEventListener("click", () => {
    for (const control of chosen().controls) {
      control.value = control.defaultValue ?? control.querySelector("[selected]").value;
    }
    update();
  });
  for (const element of form.elements) element.disabled = false;
}
