// Points and vectors as [x, y]; `times` and `over` treat them as complex numbers. A box is [xmin, ymin, xmax, ymax].

import { PARALLEL_SINE } from "./constants.js";
import { clamp } from "./linear.js";

export const TAU = 2 * Math.PI;

export const add = (a, b) => [a[0] + b[0], a[1] + b[1]];
export const sub = (a, b) => [a[0] - b[0], a[1] - b[1]];
export const scaled = (a, factor) => [a[0] * factor, a[1] * factor];
export const stepped = (a, distance, heading) => [a[0] + distance * heading[0], a[1] + distance * heading[1]];
export const between = (a, b, share) => stepped(a, share, sub(b, a));
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
export const cross = (a, b) => a[0] * b[1] - a[1] * b[0];
export const times = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const over = (a, b) => scaled([dot(b, a), cross(b, a)], 1 / dot(b, b));
export const magnitude = (a) => Math.sqrt(dot(a, a));
export const distance = (a, b) => magnitude(sub(a, b));
export const unit = (a) => (a[0] || a[1] ? scaled(a, 1 / magnitude(a)) : [1, 0]);
export const towards = (a, b) => unit(sub(b, a));
export const phase = (a) => Math.atan2(a[1], a[0]);
export const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];
/** The same angle, between −π and π. */
export const wrapped = (angle) => angle - TAU * Math.round(angle / TAU);
/** The same angle, between 0 and 2π. */
export const withinTurn = (angle) => ((angle % TAU) + TAU) % TAU;
export const sidesOf = (vertices) => vertices.map((p, i) => [p, vertices[(i + 1) % vertices.length]]);
export const mean = (points) => scaled(points.reduce(add), 1 / points.length);

/** Where the lines ab and cd meet, or null. */
export function lineIntersection(a, b, c, d) {
  const [first, second] = [towards(a, b), towards(c, d)];
  const sine = cross(first, second);
  if (!distance(a, b) || !distance(c, d) || Math.abs(sine) < PARALLEL_SINE) return null;
  return stepped(a, cross(sub(c, a), second) / sine, first);
}

const shareAlong = (a, b, p) => dot(sub(p, a), sub(b, a)) / distance(a, b) ** 2 || 0;
export const footOn = (a, b, p) => between(a, b, shareAlong(a, b, p));
export const nearestOnSegment = (a, b, p) => between(a, b, clamp(shareAlong(a, b, p), 0, 1));

export const within = (box, [x, y]) => box[0] <= x && x <= box[2] && box[1] <= y && y <= box[3];
export const nearestIn = (box, [x, y]) => [clamp(x, box[0], box[2]), clamp(y, box[1], box[3])];
export const boxAbout = ([x, y], [width, height]) => [x - width, y - height, x + width, y + height];
export const cornersOf = (box) => [0, 2].flatMap((i) => [1, 3].map((j) => [box[i], box[j]]));
export const grown = (box, by) => box.map((side, i) => (i < 2 ? side - by : side + by));
export const union = (a, b) => a.map((side, i) => (i < 2 ? Math.min : Math.max)(side, b[i]));
export const overlap = (a, b) => a.map((side, i) => (i < 2 ? Math.max : Math.min)(side, b[i]));

/** The range of t for which start + t·heading is in the box, or null. */
export function chord(box, start, heading) {
  let [low, high] = [-Infinity, Infinity];
  for (let axis = 0; axis < 2; axis++) {
    const enter = (box[axis] - start[axis]) / heading[axis];
    const leave = (box[axis + 2] - start[axis]) / heading[axis];
    low = Math.max(low, Math.min(enter, leave));
    high = Math.min(high, Math.max(enter, leave));
  }
  return low < high ? [low, high] : null;
}
