// The live SVG of a spatial figure, which the reader turns by mouse, touch or keys. Only its pages get this module.

import { spatialSizes } from "./interpreter.js";
import { clamp } from "./linear.js";
import { ARROWS } from "./navigation.js";
import { between, boxAbout, cross, magnitude, phase, sub, towards } from "./plane.js";
import { slantOf } from "./space-camera.js";
import { SpatialPicture, UNTURNED } from "./space-picture.js";
import { SPATIAL_SIZES } from "./space-sizes.js";
import { View, views } from "./view.js";

Object.assign(spatialSizes, SPATIAL_SIZES);

// In radians: for a point of the page that the pointer moves, for a key, and until an oblique view has lost its shear.
const TURN_RATE = 0.011;
const KEY_TURN = Math.PI / 36;
const SHEAR_GONE = 0.5;
// In points: the room round the ink for labels, and how far from the middle one must be to have an outer side.
const LABEL_ROOM = 13;
const OFF_CENTRE = 10;

class SpatialView extends View {
  constructor(stage, data, start, requestFrame) {
    const picture = new SpatialPicture(data.scene);
    super(stage, { ...data, scene: picture.scene }, picture.project(start, Infinity, UNTURNED));
    Object.assign(this, { picture, requestFrame, turn: UNTURNED });
    this.homeAngles = this.labels.slots.map(({ home }) => home.angle);
    this.listen();
  }

  inksOn({ scene }) {
    return scene.inks;
  }

  windowFor() {
    return this.scene.window;
  }

  boxesOf(state, step = Infinity) {
    this.picture.project(state, step, this.turn);
    return this.boxesAtPlaces(LABEL_ROOM);
  }

  boxesAtPlaces(room) {
    return this.scene.places.map((place) => boxAbout(place, [room, room]));
  }

  boxesToShow() {
    return [...this.boxesAtPlaces(1), ...this.spots.filter(Boolean).map(({ centre, half }) => boxAbout(centre, half))];
  }

  reset() {
    this.turn = UNTURNED;
    super.reset();
  }

  draw(state, step, seconds, shown) {
    if (this.viewport.inkScale !== this.inkScale) this.setInkScale(this.viewport.inkScale);
    const projected = this.picture.project(state, step, this.turn);
    this.keepLabelsOutside();
    return super.draw(projected, step, seconds, shown);
  }

  /** Turns the label of a point with the figure, and takes that of a length to the other side as its edge goes over. */
  keepLabelsOutside() {
    const { picture, scene } = this;
    const firstMarking = scene.items.length - picture.marked.length;
    const cameras = [UNTURNED, this.turn].map((turn) => picture.cameraFor(turn, 0));
    this.labels.slots.forEach(({ label, item, home }, k) => {
      const points = picture.wireframes[label.item]?.corners ?? picture.marked[label.item - firstMarking];
      if (!points?.length) return;
      const [was, now] = cameras.map((camera) => camera.places(points).map((place) => sub(place, camera.middle)));
      if (item.kind === "point" && item.dot && magnitude(was[0]) > OFF_CENTRE) {
        home.angle = this.homeAngles[k] + phase(now[0]) - phase(was[0]);
      } else if (item.kind === "length" && !item.plan.aside) {
        const [before, after] = [was, now].map((ends) => cross(towards(...ends), between(...ends, 0.5)));
        home.angle = this.homeAngles[k] * (Math.abs(before) > OFF_CENTRE && before * after < 0 ? -1 : 1);
      }
    });
  }

  /** Moves the reader round the figure, to the right and upwards. */
  turnBy(right, up) {
    const { turn } = this;
    this.turnTo(turn.right + right, turn.up + up, turn.fade + Math.hypot(right, up) / SHEAR_GONE);
  }

  /** Sets the turn, which goes no farther than the figure's poles. `fade` is how much of any shear has gone. */
  turnTo(right, up, fade) {
    const { home } = this.picture;
    const level = home.elevation + slantOf(home)[1];
    this.turn = { right, up: clamp(up, -Math.PI / 2 - level, Math.PI / 2 - level), fade: Math.min(1, fade) };
    this.clearTraces();
    this.requestFrame();
  }

  listen() {
    const { svg } = this;
    let held = null;
    svg.setAttribute("role", "application");
    svg.setAttribute("aria-label", this.words.space);
    // A touch that starts up or down still scrolls the page.
    Object.assign(svg.style, { cursor: "grab", touchAction: "pan-y" });
    svg.addEventListener("pointerdown", ({ pointerId, button, shiftKey, isPrimary, clientX, clientY }) => {
      // Shift pans, and a second finger pinches.
      held = null;
      if (button || shiftKey || !isPrimary) return;
      svg.setPointerCapture(pointerId);
      held = { pointerId, at: [clientX, clientY], rate: TURN_RATE / this.viewport.zoomOf(this.viewport.home) };
      svg.style.cursor = "grabbing";
    });
    svg.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
      if (pointerId !== held?.pointerId) return;
      this.turnBy(held.rate * (held.at[0] - clientX), held.rate * (clientY - held.at[1]));
      held.at = [clientX, clientY];
    });
    svg.addEventListener("lostpointercapture", () => {
      held = null;
      svg.style.cursor = "grab";
    });
    svg.addEventListener("keydown", (event) => {
      const way = ARROWS[event.key];
      if (!way || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      // The arrows move the near side of the figure.
      const turn = KEY_TURN * (event.shiftKey ? 3 : 1);
      this.turnBy(-way[0] * turn, way[1] * turn);
    });
  }
}

views.spatial = SpatialView;
