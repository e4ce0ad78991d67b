// The ink of a shape, as in pipeline/scene/shape_ink.py: paths to `stroke`, to tint (`area`) and to fill (`solid`).
// A hidden shape has only a `guide`, which holds its label.

import { withArrows } from "./arrowheads.js";
import { FLAT_ARC_RATIO, HUGE_RADIUS, LOOSE_PAGE_TOLERANCE } from "./constants.js";
import { compositeInk } from "./combinations.js";
import { traceCurve, traceRegion } from "./contours.js";
import { hatching } from "./hatching.js";
import { traceLocus } from "./loci.js";
import { circle, flattened, onArc, polygon, polyline } from "./path.js";
import {
  TAU,
  add,
  between,
  chord,
  cornersOf,
  cross,
  distance,
  dot,
  grown,
  lineIntersection,
  mean,
  over,
  phase,
  sidesOf,
  stepped,
  sub,
  times,
  towards,
  within,
  withinTurn,
} from "./plane.js";

// What draws a shape that has one of these keys. Modules that only some pages get add theirs.
export const tracers = { sweep: traceLocus };

export function shapeInk(shape, frame) {
  const { kind, plan } = shape;
  if (kind === "point") return { solid: [circle(frame.points(shape)[0], plan.radius)] };
  const draw =
    { curve: traceCurve, region: traceRegion, composite: compositeInk, circle: roundInk, arc: roundInk }[kind] ??
    straightInk;
  const traced = tracers[Object.keys(tracers).find((key) => key in shape)];
  const { stroke = [], area = [], solid = [], ...more } = (traced ?? draw)(shape, frame);
  if (shape.hidden) return { guide: shape.shaded ? area : stroke };
  if (plan.hatch) return { stroke: hatching(area, plan.hatch, frame.middle), guide: area, hatched: true };
  const ink = { stroke: shape.shaded ? [] : stroke, area: shape.pen.fill ? area : [], solid, ...more };
  if (kind === "composite") ink.guide = area;
  return withArrows(ink, plan, frame.dots);
}

const coversOf = (shape, frame) =>
  shape.plan.covered_by.map((n) => frame.scene.items[n]).filter((c) => frame.exists(c));

/** The straight pieces of a segment, ray, line or polygon, before any is hidden by another. */
export function edgesOf(shape, frame) {
  const points = frame.points(shape);
  if (shape.kind === "polygon") {
    const erased = shape.plan.erased_by.map((number) => frame.points(frame.scene.items[number]));
    return sidesOf(points).flatMap((side) => (erased.length ? uncovered(side, erased).map(flattened) : [side]));
  }
  if (shape.kind === "segment") return [points];
  const [a] = points;
  const heading = towards(...points);
  const seen = chord(frame.window, a, heading);
  if (!seen) return [];
  let [low, high] = seen;
  const { through, overshoot } = shape.plan;
  const reached = through
    .map(([number, corner]) => dot(sub(frame.points(frame.scene.items[number])[corner], a), heading))
    .filter(Number.isFinite);
  if (reached.length) {
    low = Math.max(low, Math.min(...reached)) - overshoot;
    high = Math.min(high, Math.max(...reached)) + overshoot;
  }
  for (const touched of shape.plan.touches.map((number) => frame.scene.items[number])) {
    if (!frame.exists(touched)) continue;
    const contact = dot(sub(frame.points(touched)[0], a), heading);
    const held = Math.min(Math.max(contact, seen[0]), seen[1]);
    const run = held === contact ? shape.plan.run : 0;
    if (2 * held > low + high) high = Math.max(high, held + run);
    else low = Math.min(low, held - run);
  }
  if (shape.kind === "ray") low = Math.max(seen[0], 0);
  return low < high ? [[stepped(a, low, heading), stepped(a, high, heading)]] : [];
}

function straightInk(shape, frame) {
  const covers = coversOf(shape, frame).flatMap((cover) => edgesOf(cover, frame));
  const area = shape.kind === "polygon" ? [polygon(...frame.points(shape))] : [];
  if (area.length && !covers.length && !shape.plan.erased_by.length) return { stroke: area, area };
  return { stroke: edgesOf(shape, frame).flatMap((edge) => uncovered(edge, covers)), area };
}

function uncovered([a, b], covers) {
  const heading = towards(a, b);
  const length = distance(a, b);
  const hidden = covers
    .map((cover) => cover.map((p) => over(sub(p, a), heading)))
    .filter(([p, q]) => Math.abs(p[1]) + Math.abs(q[1]) < LOOSE_PAGE_TOLERANCE)
    .map(([p, q]) => [Math.min(p[0], q[0]), Math.max(p[0], q[0])])
    .sort((first, second) => first[0] - second[0]);
  const pieces = [];
  let reached = 0;
  for (const [start, end] of [...hidden, [length, length]]) {
    const stop = Math.min(start, length);
    if (stop - reached > LOOSE_PAGE_TOLERANCE)
      pieces.push(polyline(stepped(a, reached, heading), stepped(a, stop, heading)));
    reached = Math.max(reached, end);
  }
  return pieces;
}

/** The arc from a through b to c, or their polyline if they are all but in line. */
export function arcThrough(a, b, c) {
  const bisector = (p, q) => [between(p, q, 0.5), add(between(p, q, 0.5), times(sub(q, p), [0, 1]))];
  const centre = lineIntersection(...bisector(a, b), ...bisector(b, c));
  if (!centre || distance(a, centre) > FLAT_ARC_RATIO * (distance(a, b) + distance(b, c))) return polyline(a, b, c);
  const turn = withinTurn(phase(over(sub(c, centre), sub(a, centre))));
  const sweep = cross(sub(b, a), sub(c, b)) > 0 ? turn : turn - TAU;
  return { centre, radius: distance(a, centre), start: phase(sub(a, centre)), sweep };
}

function roundInk(shape, frame) {
  if (coversOf(shape, frame).length) return {};
  const points = frame.points(shape);
  const whole = shape.kind === "arc" ? arcThrough(...points) : circle(points[0], frame.radius(shape));
  const { centre, radius } = whole;
  const cut = shape.kind === "circle" && (shape.plan.clipped || radius > HUGE_RADIUS);
  const box = shape.plan.clipped ? frame.window : grown(frame.window, HUGE_RADIUS / 4);
  if (!cut || within(grown(box, -radius), centre)) return { stroke: [whole], area: [whole] };
  const arcs = arcsWithin(centre, radius, box);
  const rim = [...arcs.flatMap(flattened), ...cornersOf(box).filter((p) => distance(p, centre) < radius)];
  const middle = rim.length && mean(rim);
  const dots = frame.dots.filter((p) => Math.abs(distance(p, centre) - radius) < LOOSE_PAGE_TOLERANCE);
  const dotted = arcs.filter((arc) => dots.some((p) => withinTurn(phase(sub(p, centre)) - arc.start) < arc.sweep));
  const kept = dotted.length ? dotted : arcs;
  return {
    stroke: radius < HUGE_RADIUS ? kept : kept.map((arc) => polyline(...flattened(arc))),
    area: rim.length ? [polygon(...rim.sort((p, q) => phase(sub(p, middle)) - phase(sub(q, middle))))] : [],
  };
}

function arcsWithin(centre, radius, box) {
  const cuts = box
    .flatMap((side, i) => [1, -1].map((s) => ((i % 2) * TAU) / 4 + s * Math.acos((side - centre[i % 2]) / radius)))
    .filter(Number.isFinite)
    .map(withinTurn)
    .sort((a, b) => a - b);
  const arcs = cuts.map((start, i) => ({ centre, radius, start, sweep: (cuts[i + 1] ?? cuts[0] + TAU) - start }));
  return arcs.filter((arc) => within(box, onArc(arc, 0.5)));
}
