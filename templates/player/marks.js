// The ink of a mark, as pipeline/scene/mark_ink.py draws it.

import { withArrows } from "./arrowheads.js";
import {
  ANGLE_TOLERANCE,
  BRACE_RADIUS,
  CHEVRON_ARM,
  CHEVRON_TIP,
  CROSS_ARM,
  DIMENSION_BAR,
  DIMENSION_BARB,
  DIMENSION_HEAD,
  DIRECTION_TOLERANCE,
  OPEN_CHEVRON_SPACING,
  PAGE_TOLERANCE,
  RING_RADIUS,
  SHORTEST_ARC,
  SOLID_CHEVRON_SPACING,
  TICK_STYLES,
  WIDE_TICK_SPACING,
} from "./constants.js";
import { circle, onArc, polygon, polyline } from "./path.js";
import {
  TAU,
  add,
  between,
  distance,
  lineIntersection,
  over,
  phase,
  polar,
  scaled,
  stepped,
  sub,
  times,
  towards,
  within,
} from "./plane.js";

/** The direction of the first arm, and the turn of at most π to the second. A straight angle opens to its left. */
export function angleSpan(a, vertex, c) {
  const sweep = phase(over(towards(vertex, c), towards(vertex, a)));
  return [phase(sub(a, vertex)), Math.abs(sweep) > Math.PI - ANGLE_TOLERANCE ? Math.PI : sweep];
}

/** As `angleSpan`, for a marking. It may have a sense, or be between lines. */
export function markedSpan(marking, frame) {
  const [start, sweep] = angleSpan(...frame.points(marking));
  const sense = marking.values.length > 6 ? -frame.values[marking.values[6]] : 0;
  if (marking.betweenLines) {
    const halfTurns = sense ? Math.floor(sweep / Math.PI) + 1 : Math.round(sweep / Math.PI);
    return [start + Math.PI * (marking.plan.signs[0] < 0), sweep - Math.PI * halfTurns];
  }
  return [start, sweep * sense < 0 && Math.abs(sweep) > ANGLE_TOLERANCE ? sweep + Math.sign(sense) * TAU : sweep];
}

/** The two ends of the radius or diameter that a marking stands on. */
export function radiusEnds(marking, frame) {
  const [centre] = frame.points(marking);
  const { through, heading } = marking.plan;
  const [end] = through.map(([number, corner]) => frame.points(frame.scene.items[number])[corner]);
  const reach = scaled(end ? towards(centre, end) : polar(1, heading), frame.radius(marking));
  return [stepped(centre, -(marking.kind === "diameter"), reach), add(centre, reach)];
}

/** The corner of a right angle and its two arms, or null. */
export function cornerOf([a, b, c, d], { signs }) {
  const corner = lineIntersection(a, b, c, d);
  return corner && [corner, scaled(towards(a, b), signs[0]), scaled(towards(c, d), signs[1])];
}

export function markInk(marking, frame) {
  const { kind, plan } = marking;
  const points = frame.points(marking);
  if (kind === "right_angle") {
    const corner = cornerOf(points, plan);
    return corner && within(frame.window, corner[0]) ? squareInk(...corner, plan.radius) : {};
  }
  if (kind === "note") return {};
  if (kind === "north")
    return withArrows({ stroke: [polyline(points[0], add(points[0], [0, -plan.radius]))] }, plan, frame.dots);
  if (kind === "radius" || kind === "diameter") return radiusInk(...radiusEnds(marking, frame), plan, frame.dots);
  if (distance(points[0], points[1]) < PAGE_TOLERANCE || distance(points.at(-1), points.at(-2)) < PAGE_TOLERANCE)
    return {};
  if (kind === "angle") return angleInk(points[1], ...markedSpan(marking, frame), plan);
  if (plan.aside) return (plan.brace ? braceInk : dimensionInk)(...points, plan);
  return (kind === "length" ? tickInk : chevronInk)(between(...points, plan.along), towards(...points), plan);
}

/** A vector and its mirror image in the x axis. */
const mirrored = ([x, y]) => [y, -y].map((side) => [x, side]);

const centred = (count, gap) => Array.from({ length: count }, (_, k) => (k - (count - 1) / 2) * gap);

function squareInk(corner, first, second, side) {
  const points = [first, add(first, second), second].map((arm) => stepped(corner, side, arm));
  return { stroke: [polyline(...points)], area: [polygon(corner, ...points)] };
}

function angleInk(centre, start, sweep, plan) {
  const { square, radius, count, gap, variant } = plan;
  // An angle that was right only by chance gets its arc back once it is dragged.
  const isRight = Math.abs(Math.cos(sweep)) < DIRECTION_TOLERANCE;
  if (square && isRight) return squareInk(centre, polar(1, start), polar(1, start + sweep), radius);
  if (Math.abs(sweep) * radius < SHORTEST_ARC || !count) return {};
  const arcs = Array.from({ length: count }, (_, k) => ({ centre, radius: radius + k * gap, start, sweep }));
  const outer = arcs.pop();
  const { stroke, solid } = withArrows({ stroke: [outer] }, plan, []);
  const arms = plan.arms.flatMap((arm, i) =>
    arm ? [polyline(centre, add(centre, polar(arm, start + i * sweep)))] : [],
  );
  const ticks = centred(variant, gap / radius).map((shift) =>
    polyline(...[radius - gap, outer.radius + gap].map((r) => add(centre, polar(r, start + sweep / 2 + shift)))),
  );
  return { stroke: [...arcs, ...stroke, ...arms, ...ticks], area: [{ ...outer, closed: true }], solid };
}

function tickInk(middle, heading, { radius, count, gap, variant }) {
  const style = variant % TICK_STYLES;
  const half = times(heading, [0, radius / 2]);
  const arms = style ? mirrored(CROSS_ARM).map((arm) => times(half, arm)) : [half];
  const stroke = centred(count, gap * (style ? WIDE_TICK_SPACING : 1)).flatMap((shift) => {
    const at = stepped(middle, shift, heading);
    return style === 1 ? [circle(at, RING_RADIUS * radius)] : arms.map((arm) => polyline(sub(at, arm), add(at, arm)));
  });
  return { stroke };
}

function radiusInk(a, b, plan, dots) {
  const { stroke, solid = [] } = withArrows({ stroke: plan.through.length ? [] : [polyline(a, b)] }, plan, dots);
  const ticks = tickInk(between(a, b, plan.along), towards(a, b), plan).stroke;
  return { stroke: [...stroke, ...ticks], solid: plan.centre_dot ? [...solid, circle(a, plan.centre_dot)] : solid };
}

function dimensionInk(from, to, { aside, overshoot, radius }) {
  const heading = towards(from, to);
  const outwards = times(heading, [0, Math.sign(aside)]);
  const beyond = overshoot || DIMENSION_BAR * radius;
  const before = overshoot ? Math.max(Math.abs(aside) - overshoot, beyond) : beyond;
  const [a, b] = [from, to].map((end) => stepped(end, Math.abs(aside), outwards));
  const head = scaled(heading, Math.min(DIMENSION_HEAD * radius, distance(a, b) / 3));
  const bars = [a, b].map((end) => polyline(stepped(end, -before, outwards), stepped(end, beyond, outwards)));
  const arrowhead = (tip, way) =>
    polygon(tip, ...mirrored(DIMENSION_BARB).map((barb) => stepped(tip, way, times(head, barb))));
  const line = polyline(stepped(a, 0.5, head), stepped(b, -0.5, head));
  return { stroke: [line, ...bars], solid: [arrowhead(a, 1), arrowhead(b, -1)] };
}

function braceInk(a, b, plan) {
  const outwards = times(towards(a, b), [0, Math.sign(plan.aside)]);
  const radius = Math.min(BRACE_RADIUS * plan.radius, distance(a, b) / 4);
  const middle = between(a, b, 0.5);
  const stroke = [a, b].flatMap((end) => {
    const inwards = towards(end, middle);
    const sweep = phase(over(inwards, outwards));
    const at = (place, across, along) =>
      stepped(stepped(place, Math.abs(plan.aside) + across, outwards), along, inwards);
    const first = { centre: at(end, 0, radius), radius, start: phase(inwards) + Math.PI, sweep };
    const last = { centre: at(middle, 2 * radius, -radius), radius, start: phase(outwards) + Math.PI, sweep: -sweep };
    return [first, polyline(onArc(first, 1), onArc(last, 0)), last];
  });
  return { stroke };
}

function chevronInk(middle, heading, { radius, count, gap, variant, signs }) {
  const solid = variant % 2;
  const reach = scaled(heading, signs[0] * radius);
  const path = centred(count, gap * (solid ? SOLID_CHEVRON_SPACING : OPEN_CHEVRON_SPACING)).map((shift) => {
    const tip = stepped(stepped(middle, CHEVRON_TIP, reach), shift, heading);
    const [left, right] = mirrored(CHEVRON_ARM).map((arm) => sub(tip, times(reach, arm)));
    return (solid ? polygon : polyline)(left, tip, right);
  });
  return solid ? { solid: path } : { stroke: path };
}
