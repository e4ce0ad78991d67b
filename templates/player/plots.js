// Graphs, and regions that are not algebraic, as in pipeline/scene/plots.py. Only a page that has one gets this module.
// pipeline/export/player/plots.py describes the data.

import {
  BISECTIONS_OF_BREAK,
  FIRST_STEP,
  LIMIT_REACH,
  LONGEST_GRAPH_CHORD,
  NARROWEST_STEP,
  SETTLED_LIMIT,
  ZERO_MISS,
  ZERO_REACH,
} from "./constants.js";
import { traceInside } from "./contours.js";
import { compares, isTrue, run } from "./interpreter.js";
import { circle, openDot, polyline } from "./path.js";
import { between, chord, cornersOf, cross, distance, stepped, sub, towards, within } from "./plane.js";
import { tracers } from "./shapes.js";

tracers.plot = (shape, frame) => {
  const { plot } = shape;
  const [origin, ...tips] = frame.points(shape);
  const [across, up] = tips.slice(0, 2).map((tip) => sub(tip, origin));
  const area = cross(across, up);
  const placeOf = (p) => [cross(sub(p, origin), up) / area, cross(across, sub(p, origin)) / area];
  const values = frame.values.slice();
  const runAt = (x, y) => {
    [values[plot.x], values[plot.y]] = [x, y];
    run(plot.code, values);
    return values;
  };
  // A value that differs as much from the one `beside` it is zero.
  const holds = (here, beside = here) =>
    isTrue(plot.condition, ({ value, relation }) => {
      const noise = Math.abs(beside[value] - here[value]) || 0;
      return compares(here[value], relation, noise + ZERO_MISS * (relation === "="));
    });
  if (shape.kind === "region") return traceInside((x, y) => holds(runAt(...placeOf([x, y]))), frame);

  const box = frame.window;
  const corners = cornersOf(box).map(placeOf);
  const [[low, high], [bottom, top]] = [0, 1].map((k) =>
    [Math.min, Math.max].map((f) => f(...corners.map((p) => p[k]))),
  );
  const [unit, span, height] = [distance(origin, tips[0]), high - low, top - bottom];
  const pointAt = (x, slack) => {
    const beside = slack && runAt(x + slack).slice();
    const y = Math.min(top + height, Math.max(bottom - height, runAt(x)[plot.height]));
    return holds(values, beside || values) && !Number.isNaN(y) ? stepped(stepped(origin, x, across), y, up) : null;
  };
  const count = Math.ceil((span * unit) / FIRST_STEP);
  const grid = Array.from({ length: count + 1 }, (_, i) => low + (span * i) / count);
  const cuts = breaksAmong(grid, plot.breaks, runAt);

  const [runs, holes] = [[[]], []];
  let last = null;
  const advance = (x, point = pointAt(x)) => {
    const isRough =
      last && (point && last.point ? distance(point, last.point) > LONGEST_GRAPH_CHORD : point !== last.point);
    const isSeen = isRough && [point, last.point].some((p) => p && within(box, p));
    if (
      (isSeen || (isRough && point && last.point && distance(point, last.point) > box[3] - box[1])) &&
      (x - last.x) * unit > NARROWEST_STEP
    ) {
      advance((x + last.x) / 2);
      advance(x, point);
      return;
    }
    last = { x, point };
    if (point) runs.at(-1).push(point);
    else if (runs.at(-1).length) runs.push([]);
  };
  for (const x of [...grid, ...cuts].sort((a, b) => a - b)) {
    if (x <= last?.x) continue;
    if (!cuts.has(x)) {
      advance(x);
      continue;
    }
    const onCut = pointAt(x, ZERO_REACH * span);
    const [before, after] = [-1, 1].map((side) => {
      const [near, far] = [1, 10].map((k) => pointAt(x + k * side * LIMIT_REACH * span));
      const hasLimit = near && far && distance(near, far) < SETTLED_LIMIT;
      if (hasLimit && !onCut && within(box, near) && !holes.some((p) => distance(p, near) < SETTLED_LIMIT))
        holes.push(near);
      return x + side * (hasLimit ? LIMIT_REACH : ZERO_REACH) * span;
    });
    advance(before);
    advance(x, onCut);
    advance(after);
  }
  const { radius } = shape.plan;
  const dots = plot.dots.map((at) => pointAt(values[at], ZERO_REACH * span)).filter((p) => p && within(box, p));
  const rings = holes.flatMap((p) => openDot(p, radius, shape.pen.width));
  return {
    stroke: runs.flatMap((points) => clipped(points, box, holes, radius)),
    solid: [...rings, ...dots.map((p) => circle(p, radius))],
  };
};

/** The places at which one of the `registers` changes its sign, between places of the grid. */
function breaksAmong(grid, registers, runAt) {
  const found = new Set();
  for (const at of registers) {
    const xs = [...grid, ...found].sort((a, b) => a - b);
    const signs = xs.map((x) => Math.sign(runAt(x)[at]));
    signs.forEach((side, i) => {
      let [low, high] = [xs[i], xs[i + 1]];
      if (!side && (signs[i - 1] || signs[i + 1])) found.add(low);
      if (!(side * signs[i + 1] < 0)) return;
      for (let round = 0; round < BISECTIONS_OF_BREAK; round++) {
        const middle = (low + high) / 2;
        if (Math.sign(runAt(middle)[at]) === side) low = middle;
        else high = middle;
      }
      found.add(side > 0 ? low : high);
    });
  }
  return found;
}

/** The stretches of a polyline that are in the box and outside the rings round the holes. */
function clipped(points, box, holes, radius) {
  const pieces = [];
  let isOpen = false;
  points.slice(1).forEach((b, i) => {
    const a = points[i];
    const length = distance(a, b);
    if (!length) return;
    const [enter, leave] = chord(box, a, towards(a, b)) ?? [0, 0];
    const [from, to] = [Math.max(enter, 0), Math.min(leave, length)].map((t) => between(a, b, t / length));
    const isShown =
      Math.max(enter, 0) < Math.min(leave, length) && holes.every((p) => distance(p, between(a, b, 0.5)) > radius);
    if (isShown && isOpen) pieces.at(-1).points.push(to);
    else if (isShown) pieces.push(polyline(from, to));
    isOpen = isShown && leave >= length;
  });
  return pieces;
}
