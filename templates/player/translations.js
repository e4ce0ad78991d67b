// Sides and whole shapes, which are dragged by moving the handles at their corners together.

import { PAGE_TOLERANCE } from "./constants.js";
import { Drag } from "./drag.js";
import { applied, constrainedMinimum, norm, plusTimes, transposed } from "./linear.js";
import { circle, polygon, polyline } from "./path.js";
import { add, distance, nearestOnSegment, sidesOf, sub } from "./plane.js";
import { edgesOf } from "./shapes.js";
import { movesOf } from "./targets.js";

// Each takes two more runs of the program in every round of a drag.
const MOST_CORNERS = 16;
// In points: a move that is in no special direction, and what a shape that can make it misses by.
const TRIAL_MOVE = [0.8, 0.6];
const TRIAL_MISS = 0.01;

/**
 * The target that carries an item, or its side of this number, with the pointer from the place `grabbed`.
 * Null unless it has `handles` to be carried by: one at each end of a side, or enough to move the whole.
 */
export function translationOf(figure, handles, item, side, grabbed) {
  const { data, state, solver, region } = figure;
  const { items } = data.scene;
  const cornersIn = (frame) => (side === undefined ? frame.points(item) : sidesOf(frame.points(item))[side]);
  const frame = figure.frameAt();
  const corners = cornersIn(frame);
  const radii = item.kind === "circle" ? [0, frame.radius(item)] : [0];
  const isAt = (corner, handle) =>
    radii.some((r) => Math.abs(distance(corner, frame.points(items[handle.item])[0]) - r) < PAGE_TOLERANCE);
  const parts = handles.filter((handle) => handle.kind === "point" && corners.some((corner) => isAt(corner, handle)));
  if (!parts.length || parts.length > MOST_CORNERS) return null;

  const own = [...new Set(parts.flatMap(({ free }) => free))];
  // An anchor's move holds the other objects still, so theirs come first.
  const moves = [...(own.length ? [{ free: own }] : []), ...parts.filter(({ free }) => !free.length)].map((handle) =>
    movesOf(handle, data.program, data.scene.scale),
  );
  const placesIn = (now) => [...cornersIn(now), ...parts.map((handle) => now.points(items[handle.item])[0])];
  const before = placesIn(frame);
  const target = {
    count: moves.reduce((sum, { count }) => sum + count, 0),
    moved: (free, move) => {
      const left = [...move];
      return moves.reduce((now, { count, moved }) => moved(now, left.splice(0, count)), free);
    },
    misses: (now, pointer) => {
      const there = figure.frameAt(now);
      const misses = placesIn(there).flatMap((p, i) => sub(sub(p, before[i]), sub(pointer, grabbed)));
      return radii[1] ? [...misses, there.radius(item) - radii[1]] : misses;
    },
    yielding: [...new Set(parts.flatMap(({ yielding }) => yielding))].filter((i) => !own.includes(i)),
    stages: parts.flatMap(({ stages }) => stages),
    free: own,
  };
  if (corners.length === 2 && corners.every((corner) => parts.some((handle) => isAt(corner, handle)))) return target;
  const pointer = add(grabbed, TRIAL_MOVE);
  const { columns, hessian, gradient } = new Drag(solver, region, target).linearised(state, pointer, []);
  const best = applied(transposed(columns), constrainedMinimum(hessian, gradient, []));
  return norm(plusTimes(target.misses(state, pointer), 1, best)) < TRIAL_MISS ? target : null;
}

/** What a pointer may mean to take, best first: strokes within `reach`, then polygons round it. Each has its `path`. */
export function shapesAt(frame, place, reach, takesInsides) {
  const found = [];
  for (const item of frame.scene.items) {
    if (!item.plan || item.hidden || !frame.exists(item)) continue;
    const points = frame.points(item);
    const offer = (gap, path, side) => gap < reach && found.push({ item, side, path: [path], rank: gap });
    if (item.kind === "circle") {
      offer(Math.abs(distance(points[0], place) - frame.radius(item)), circle(points[0], frame.radius(item)));
    } else if (item.kind === "polygon") {
      const gaps = sidesOf(points).map((side) => distance(nearestOnSegment(...side, place), place));
      sidesOf(points).forEach((side, k) => offer(gaps[k], polyline(...side), k));
      // Of two polygons round the pointer, the one with the nearer side is the inner one.
      const gap = Math.min(...gaps);
      if (gap < reach || (takesInsides && isInside(points, place)))
        found.push({ item, path: [polygon(...points)], rank: reach + gap });
    } else if (["segment", "ray", "line"].includes(item.kind)) {
      for (const edge of edgesOf(item, frame.of(item)))
        offer(distance(nearestOnSegment(...edge, place), place), polyline(...edge));
    }
  }
  return found.sort((a, b) => a.rank - b.rank);
}

const isInside = (corners, [x, y]) =>
  sidesOf(corners).filter(([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]))
    .length % 2;
