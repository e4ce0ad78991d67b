// Labels stay where the layout put them relative to their objects, until something runs into them. Then they glide to
// a clear place, and back when there is room again. A new place must be clearly better, so nothing flickers.

import { cornerOf, opening } from "./marks.js";
import { alongPath, flattened } from "./path.js";
import {
  TAU,
  add,
  between,
  boxAbout,
  chord,
  distance,
  grown,
  magnitude,
  mean,
  overlap,
  phase,
  polar,
  sub,
  times,
  towards,
  unit,
  wrapped,
} from "./plane.js";
import { edgesOf } from "./shapes.js";

const DIRECTIONS = 24;
const SLIDES = [0, -0.08, 0.08, -0.18, 0.18];
// Costs are in points of stroke under a label.
const WORTH_MOVING = 2;
const GLIDE_SECONDS = 0.07;

/** Where a label is tied to its item, and the heading there, as in pipeline/scene/anchors.py; or null. */
function anchorOf(item, ink, sheet, along) {
  const { kind } = item;
  if (!sheet.exists(item)) return null;
  if (["circle", "arc", "curve", "region"].includes(kind)) {
    if (kind !== "region" && ink.stroke?.length) return alongPath(ink.stroke, along);
    return ink.area?.length ? [mean(flattened(ink.area[0])), [1, 0]] : null;
  }
  const points = kind === "ray" || kind === "line" ? edgesOf(item, sheet)[0] : sheet.points(item);
  if (kind === "point" || kind === "polygon") return [mean(points), [1, 0]];
  if (kind === "angle") {
    const [start, sweep] = opening(...points);
    return [points[1], polar(1, start + sweep / 2)];
  }
  if (kind === "right_angle") {
    const corner = cornerOf(points, item.plan);
    return corner && [corner[0], unit(add(corner[1], corner[2]))];
  }
  return points ? [between(...points, along), towards(...points)] : null;
}

/** How far a box reaches from its centre in a direction. Letters do not fill their corners. */
function extent([width, height], angle) {
  const [x, y] = [Math.abs(Math.cos(angle)), Math.abs(Math.sin(angle))];
  return 0.5 * (width * x + height * y + Math.min(width / x, height / y));
}

/** A place is `along` the item, at an `angle` to its heading, with a `gap` between the anchor and the label's edge. */
function placesFor(kind, home) {
  const place = (turn, further, slide, cost) => ({
    angle: home.angle + turn,
    gap: home.gap + further,
    along: home.along + slide,
    cost,
  });
  if (kind === "angle" || kind === "right_angle") return [3, 7, 12].map((further) => place(0, further, 0, further / 3));
  if (["point", "polygon", "region"].includes(kind)) {
    return Array.from({ length: 2 * DIRECTIONS }, (_, k) => {
      const [turn, far] = [wrapped((k * TAU) / DIRECTIONS), Number(k >= DIRECTIONS)];
      return { ...place(turn, 0, 0, 0.5 * Math.abs(turn) + 2.5 * far), gap: Math.min(home.gap, 4.5) + 4 * far };
    });
  }
  return SLIDES.filter((slide) => Math.abs(home.along + slide - 0.5) < 0.49).flatMap((slide) =>
    [0, 1].map((flip) => place(-2 * flip * home.angle, 0, slide, 8 * Math.abs(slide) + flip)),
  );
}

export class Labels {
  /** `sheet` and `inks` show the figure as it was laid out. */
  constructor(sheet, inks) {
    this.movers = sheet.scene.labels.map((label) => {
      const item = sheet.scene.items[label.item];
      const [anchor, heading] = anchorOf(item, inks[label.item], sheet, label.along) ?? [label.anchor, label.heading];
      // The middle of an area is found more roughly here than in the layout, which the offset makes up for.
      const way = label.visible ? sub(add(label.anchor, times(label.offset, label.heading)), anchor) : null;
      const angle = way ? wrapped(phase(way) - phase(heading)) : phase(label.offset);
      const gap = magnitude(way ?? label.offset) - extent(label.half, angle + phase(heading));
      const home = { angle, gap, along: label.along, cost: 0 };
      return { label, item, home, places: placesFor(item.kind, home), goal: home, now: home };
    });
    this.survey(sheet, inks);
    // What the layout accepted is no reason to move.
    for (const mover of this.movers) mover.tolerated = mover.box ? this.crowding(mover, mover.home) : 0;
  }

  goHome() {
    for (const mover of this.movers) mover.goal = mover.now = mover.home;
  }

  /** Each label's `anchor` and `centre` after `seconds` more of gliding, or null; and whether any is still `moving`. */
  update(sheet, inks, seconds) {
    this.survey(sheet, inks);
    let moving = false;
    const spots = this.movers.map((mover) => {
      if (!mover.box) return null;
      this.choose(mover);
      const { now, goal } = mover;
      const [turn, further, slide] = [wrapped(goal.angle - now.angle), goal.gap - now.gap, goal.along - now.along];
      const share = 1 - Math.exp(-seconds / GLIDE_SECONDS);
      const arrived = (1 - share) * (10 * Math.abs(turn) + Math.abs(further) + 100 * Math.abs(slide)) < 0.05;
      mover.now = arrived
        ? goal
        : { angle: now.angle + share * turn, gap: now.gap + share * further, along: now.along + share * slide };
      moving ||= !arrived;
      return this.spot(mover, mover.now);
    });
    return { spots, moving };
  }

  survey(sheet, inks) {
    Object.assign(this, { sheet, inks });
    this.strokes = inks.flatMap((ink) => (ink.stroke ?? []).map(flattened));
    for (const mover of this.movers) mover.box = this.boxAt(mover, mover.goal);
  }

  spot({ label, item }, { angle, gap, along }) {
    const tie = anchorOf(item, this.inks[label.item], this.sheet, along);
    if (!tie) return null;
    const direction = angle + phase(tie[1]);
    return { anchor: tie[0], centre: add(tie[0], polar(gap + extent(label.half, direction), direction)) };
  }

  boxAt(mover, place) {
    const spot = this.spot(mover, place);
    return spot && boxAbout(spot.centre, mover.label.half);
  }

  choose(mover) {
    const atHome = this.crowding(mover, mover.home) - mover.tolerated;
    if (atHome < (mover.goal === mover.home ? WORTH_MOVING : 0.01)) {
      mover.goal = mover.home;
    } else {
      const present = mover.goal === mover.home ? atHome : this.crowding(mover, mover.goal) + mover.goal.cost;
      let least = present - WORTH_MOVING;
      for (const place of mover.places) {
        const effort = place.cost + 0.3 * Math.abs(wrapped(place.angle - mover.now.angle));
        const cost = effort < least ? effort + this.crowding(mover, place) : Infinity;
        if (cost < least) [least, mover.goal] = [cost, place];
      }
    }
    mover.box = this.boxAt(mover, mover.goal);
  }

  crowding(mover, place) {
    const tight = this.boxAt(mover, place);
    if (!tight) return Infinity;
    const box = grown(tight, 0.8);
    const shared = (other) => {
      const [left, top, right, bottom] = overlap(box, other);
      return Math.max(0, right - left) * Math.max(0, bottom - top);
    };
    let cost = 0;
    for (const other of this.movers) if (other !== mover && other.box) cost += 0.6 * shared(other.box);
    for (const p of this.sheet.dots) cost += 1.5 * shared(boxAbout(p, [1.5, 1.5]));
    for (const points of this.strokes) {
      for (let i = 1; i < points.length; i++) cost += lengthWithin(box, points[i - 1], points[i]);
    }
    return cost;
  }
}

function lengthWithin(box, a, b) {
  if (Math.max(a[0], b[0]) < box[0] || Math.min(a[0], b[0]) > box[2]) return 0;
  if (Math.max(a[1], b[1]) < box[1] || Math.min(a[1], b[1]) > box[3]) return 0;
  const [low, high] = chord(box, a, towards(a, b)) ?? [0, 0];
  return Math.max(0, Math.min(high, distance(a, b)) - Math.max(low, 0));
}
