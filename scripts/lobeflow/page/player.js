// Plays the images of #film in turn.
"use strict";
const film = document.getElementById("film");
const [button, slider, caption] = document.getElementById("controls").children;
let shown = 0;
let timer = null;

function show(index) {
  film.children[shown].hidden = true;
  shown = index;
  film.children[shown].hidden = false;
  slider.value = shown;
  caption.textContent = film.children[shown].alt;
}

function pause() {
  clearInterval(timer);
  timer = null;
  button.textContent = "Play";
}

function play() {
  const advance = () => show((shown + 1) % film.children.length);
  timer = setInterval(advance, Number(film.dataset.milliseconds));
  button.textContent = "Pause";
}

button.addEventListener("click", () => (timer === null ? play() : pause()));
slider.addEventListener("input", () => {
  pause();
  show(Number(slider.value));
});

show(0);
// With only a first and a last state, playing would be a flicker.
const still = matchMedia("(prefers-reduced-motion: reduce)").matches || film.children.length < 3;
if (!still) play();
