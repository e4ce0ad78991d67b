// Ties a figure to its picture and its controls, and keeps the clock.

import { Figure } from "./figure.js";
import { listenForDrags, placeOn } from "./gestures.js";
import { clamp } from "./linear.js";
import { Panel, formatted } from "./panel.js";
import { View } from "./view.js";

// After a hidden tab or a slow frame, the motion takes up where it was.
const LONGEST_TICK = 0.05;
// A pointer that rests gets this many more frames to be reached in.
const MOST_PULLS = 20;

export class Player {
  constructor(root) {
    const data = JSON.parse(root.querySelector("script").textContent);
    this.root = root;
    this.figure = new Figure(data);
    this.view = new View(root.querySelector(".fw-stage"), data, this.figure.start);
    this.panel = new Panel(root, this);
    this.calm = matchMedia("(prefers-reduced-motion: reduce)");
    this.step = Math.min(1, this.panel.steps.length);
    this.playing = false;
    this.inView = true;
    root.classList.add("fw-running");
    listenForDrags(this);
    this.settle();
    if (!data.motion) return;
    new IntersectionObserver((changes) => {
      this.inView = changes.at(-1).isIntersecting;
      this.wake();
    }).observe(root);
    this.setPlaying(!this.calm.matches && !this.step);
  }

  draw(seconds = 0) {
    const gliding = this.view.draw(this.figure.state, this.step, this.calm.matches ? Infinity : seconds);
    this.panel.update();
    if (gliding || this.pulling || this.running) this.wake();
  }

  /** Draws a figure that has come to rest, and counts its solutions. */
  settle() {
    this.panel.showSolutions(this.figure.solutions());
    this.draw();
  }

  get running() {
    return this.playing && this.inView && !this.held;
  }

  wake() {
    if (this.waking) return;
    this.waking = true;
    this.lastTick ??= performance.now();
    requestAnimationFrame((now) => {
      const seconds = clamp((now - this.lastTick) / 1000, 0, LONGEST_TICK);
      Object.assign(this, { waking: false, lastTick: now });
      if (this.pulling && (this.pulling() || ++this.pulls > MOST_PULLS)) this.pulling = null;
      if (this.running && !this.figure.play(seconds)) this.setPlaying(false);
      this.draw(seconds);
      if (!this.waking) this.lastTick = null;
    });
  }

  /** The animation waits while the reader holds something, and stops if they take over what it moves. */
  hold(free) {
    this.held = true;
    if (free.some((i) => this.figure.track?.drivers.includes(i))) this.playing = false;
  }

  /** `move` is called once a frame until it says that it has arrived. */
  pull(move) {
    Object.assign(this, { pulling: move, pulls: 0 });
    this.wake();
  }

  letGo() {
    while (this.pulling && !this.pulling() && ++this.pulls < MOST_PULLS);
    Object.assign(this, { pulling: null, held: false });
    this.settle();
  }

  announce(name, place) {
    const { width, scale } = this.figure.data.scene;
    const [x, y] = place.map((value) => formatted(value, width / scale));
    this.root.querySelector(".fw-status").textContent = `${name} is at ${x}, ${y}`;
  }

  setPlaying(playing) {
    const { figure } = this;
    if (!figure.track) return;
    if (playing && figure.data.motion.repeat === "once" && figure.time === 1) this.seek(0);
    this.playing = playing;
    this.settle();
  }

  seek(time) {
    if (!Number.isFinite(time)) throw new RangeError(`cannot seek ${time}`);
    if (!this.figure.track) return;
    if (Math.abs(time - this.figure.time) > 0.1) this.view.liftPens();
    this.figure.seek(clamp(time, 0, 1));
    this.playing = false;
    this.settle();
  }

  set(name, value) {
    const slider = this.figure.data.sliders.find((each) => each.name === name);
    if (!slider || !Number.isFinite(value)) throw new RangeError(`cannot set ${name} to ${value}`);
    this.hold([slider.free]);
    this.figure.slide(slider.free, value);
    this.letGo();
  }

  /** Drags an object towards a place in the spec's coordinates. A circle is taken by its centre. */
  move(name, x, y) {
    const entry = this.view.handles.find(({ handle, path }) => handle.name === name && path.length);
    if (!entry || !Number.isFinite(x + y)) throw new RangeError(`cannot move ${name} to ${x}, ${y}`);
    const place = this.figure.sheetAt().toPage(x, y);
    const move = this.figure.grab(entry.handle, placeOn(entry, place));
    this.hold(entry.handle.free);
    this.pull(() => move(place));
    this.letGo();
  }

  showStep(step) {
    if (!Number.isInteger(step)) throw new RangeError(`cannot show step ${step}`);
    this.step = Math.min(Math.max(step, 1), this.panel.steps.length);
    this.draw();
  }

  nextSolution() {
    const { states, current } = this.figure.solutions();
    this.figure.alter(states[(current + 1) % states.length]);
    this.view.frameAround(this.figure.state);
    this.view.liftPens();
    this.settle();
  }

  reset() {
    const { view } = this;
    this.figure.reset();
    this.playing = false;
    view.frame(view.home);
    view.labels.goHome();
    for (const number of [...view.traces.keys()]) view.setTraced(number, true);
    this.settle();
  }
}
