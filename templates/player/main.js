// Starts every figure on the page that is not yet running, and gives its element the methods in docs/pages.md.

import { Player } from "./player.js";

for (const root of document.querySelectorAll("figure.figwright:not(.fw-running)")) {
  const player = new Player(root);
  root.figwright = {
    configuration: () => player.figure.configuration(),
    move: (name, x, y) => player.move(name, x, y),
    set: (name, value) => player.set(name, value),
    seek: (time) => player.seek(time),
    play: () => player.setPlaying(true),
    pause: () => player.setPlaying(false),
    showStep: (step) => player.showStep(step),
    nextSolution: () => player.nextSolution(),
    reset: () => player.reset(),
  };
}
