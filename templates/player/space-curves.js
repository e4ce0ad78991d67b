// Segments and conics in space, as in pipeline/projection/curves.py. A curve is { rows, start, end }.

import { ON_SURFACE, SAMPLE_STEP } from "./constants.js";
import { applied, inner, norm, plusTimes } from "./linear.js";
import { TAU, sidesOf, withinTurn } from "./plane.js";
import { realRoots } from "./roots.js";
import { BASIS, combination, minus, multiple, normalised, squareTo, wedge } from "./space-vectors.js";

export const isStraight = ({ rows }) => rows.length === 2;
export const isClosed = ({ start, end }) => end - start > TAU - ON_SURFACE;
export const endsOf = (curve) => [pointAt(curve, curve.start), pointAt(curve, curve.end)];

export function pointAt({ rows }, t) {
  const [x, y, z, weight] =
    rows.length === 2 ? plusTimes(rows[0], t, rows[1]) : combination([1, Math.cos(t), Math.sin(t)], rows);
  return [x / weight, y / weight, z / weight];
}

/** The vertices of a polyline that follows the curve, with so many to each `SAMPLE_STEP`. */
export function samplesOf(curve, fineness = 1) {
  const { start, end } = curve;
  const count = isStraight(curve) ? 1 : Math.max(1, Math.ceil((fineness * (end - start)) / SAMPLE_STEP - ON_SURFACE));
  return Array.from({ length: count + 1 }, (_, k) => pointAt(curve, start + ((end - start) * k) / count));
}

function onCurve(curve, parameters) {
  const { start, end } = curve;
  const turned = (t) => (isStraight(curve) ? t : t - TAU * Math.floor((t - start) / TAU));
  return parameters.map(turned).filter((t) => t > start && t < end);
}

/** The two angles at which level + x cos t + y sin t is zero; NaN if it never is. */
export const zeroAngles = ([level, x, y]) =>
  [-1, 1].map((side) => Math.atan2(y, x) + side * Math.acos(-level / Math.hypot(x, y)));

export function planeCrossings(curve, planes) {
  const zeros = (form) => (isStraight(curve) ? [-form[0] / form[1]] : zeroAngles(form));
  return onCurve(
    curve,
    planes.flatMap((plane) => zeros(applied(curve.rows, plane))),
  );
}

/** Where the curve meets a quadric, which is given as a symmetric bilinear function. */
export function quadricCrossings(curve, form) {
  const g = (i, j) => form(curve.rows[i], curve.rows[j]);
  if (isStraight(curve)) return onCurve(curve, realRoots([g(0, 0), 2 * g(0, 1), g(1, 1)]));
  // In the tangent of half the angle, whose one infinite root is always tried.
  const [even, odd] = [g(0, 0) + g(1, 1), 2 * g(0, 1)];
  const middle = 2 * (g(0, 0) - g(1, 1)) + 4 * g(2, 2);
  const roots = realRoots([even + odd, 4 * (g(0, 2) + g(1, 2)), middle, 4 * (g(0, 2) - g(1, 2)), even - odd]);
  return onCurve(curve, [Math.PI, ...roots.map((root) => 2 * Math.atan(root))]);
}

/** The intervals of points that pass a test, whose result can change only at the cuts. */
export function intervalsWhere(curve, holds, cuts) {
  const bounds = [curve.start, ...cuts.sort((a, b) => a - b), curve.end];
  const intervals = bounds.slice(1).map((end, k) => [bounds[k], end]);
  return unionOf(intervals.filter(([start, end]) => holds(pointAt(curve, (start + end) / 2))));
}

/** The union of intervals, in order, with gaps up to this length closed. */
export function unionOf(intervals, gap = 0) {
  const found = [];
  for (const [start, end] of intervals.toSorted((a, b) => a[0] - b[0])) {
    const last = found.at(-1);
    if (last && start <= last[1] + gap) last[1] = Math.max(end, last[1]);
    else found.push([start, end]);
  }
  return found;
}

/** What is left of the intervals. The removed ones are in order and apart. */
export function without(intervals, removed) {
  const left = [];
  for (let [start, end] of intervals) {
    for (const [low, high] of [...removed, [end, end]]) {
      if (Math.min(low, end) - start > ON_SURFACE) left.push([start, Math.min(low, end)]);
      start = Math.max(start, high);
    }
  }
  return left;
}

/** The curve on each interval. Those at both ends of a closed curve are joined. */
export function partsOf(curve, intervals) {
  const [first, last] = [intervals[0], intervals.at(-1)];
  const wraps = isClosed(curve) && first !== last && first[0] === curve.start && last[1] === curve.end;
  const joined = wraps ? [...intervals.slice(1, -1), [last[0], first[1] + TAU]] : intervals;
  return joined.map(([start, end]) => ({ rows: curve.rows, start, end }));
}

export const segmentCurve = (a, b) => ({ rows: [a.concat(1), minus(b, a).concat(0)], start: 0, end: 1 });
export const sideCurves = (ring) => sidesOf(ring).map((side) => segmentCurve(...side));

export function ellipseCurve(centre, first, second, start = 0, end = TAU) {
  return { rows: [centre.concat(1), first.concat(0), second.concat(0)], start, end };
}

export function circleCurve(centre, normal, radius) {
  const first = multiple(squareTo(normal, BASIS[0]), radius);
  return ellipseCurve(centre, first, wedge(normalised(normal), first));
}

export function arcCurve(a, b, c) {
  const [u, v] = [minus(b, a), minus(c, a)];
  const normal = wedge(u, v);
  if (norm(normal) <= ON_SURFACE * norm(u) * norm(v)) return segmentCurve(a, c);
  const first = multiple(wedge(combination([inner(u, u), -inner(v, v)], [v, u]), normal), -0.5 / inner(normal, normal));
  const [centre, second] = [minus(a, first), wedge(normalised(normal), first)];
  const [x, y] = applied([first, second], minus(c, centre));
  return ellipseCurve(centre, first, second, 0, withinTurn(Math.atan2(y, x)));
}
