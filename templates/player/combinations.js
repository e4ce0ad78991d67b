// The boundary of closed shapes that are combined, as in pipeline/model/overlay.py, and its ink and its size.

import { POINTS_PER_EDGE, SAME_ON_PAGE, SAME_PLACE } from "./constants.js";
import { isTrue } from "./interpreter.js";
import { flattened, onArc, polygon, polyline } from "./path.js";
import { TAU, between, cross, distance, dot, over, phase, stepped, sub, times, towards, withinTurn } from "./plane.js";

/** An edge runs `from` a place `to` another. If it has a `sweep` it is an arc too, as a path has them. */
function edgeBetween(from, to, centre, sweep) {
  return sweep
    ? { from, to, centre, sweep, radius: distance(from, centre), start: phase(sub(from, centre)) }
    : { from, to };
}

const edgeAt = (edge, share) => (edge.sweep ? onArc(edge, share) : between(edge.from, edge.to, share));
const edgeLength = (edge) => (edge.sweep ? edge.radius * Math.abs(edge.sweep) : distance(edge.from, edge.to));

function ringEdges(points) {
  const count = points.length / POINTS_PER_EDGE;
  return Array.from({ length: count }, (_, i) => {
    const [from, through, centre] = points.slice(POINTS_PER_EDGE * i);
    const to = points[POINTS_PER_EDGE * ((i + 1) % count)];
    if (!distance(through, centre) || (count > 1 && !distance(from, to))) return { from, to };
    const turn = withinTurn(phase(over(sub(to, centre), sub(from, centre))));
    return edgeBetween(
      from,
      to,
      centre,
      count < 2 ? TAU : cross(sub(through, from), sub(to, from)) > 0 ? turn : turn - TAU,
    );
  });
}

/** How far along the edge the place is, or NaN if it is not on the edge. */
function shareOn(edge, place, near) {
  if (distance(place, edge.from) <= near) return 0;
  if (distance(place, edge.to) <= near) return 1;
  const share = edge.sweep
    ? withinTurn((phase(sub(place, edge.centre)) - edge.start) * Math.sign(edge.sweep)) / Math.abs(edge.sweep)
    : over(sub(place, edge.from), sub(edge.to, edge.from))[0];
  return share >= 0 && share <= 1 && distance(edgeAt(edge, share), place) <= near ? share : NaN;
}

function windingOf(edge, place) {
  const seen = phase(over(sub(edge.to, place), sub(edge.from, place)));
  if (!edge.sweep || distance(place, edge.centre) >= edge.radius) return seen;
  const way = Math.sign(edge.sweep);
  return distance(edge.from, edge.to) ? way * withinTurn(seen * way) : edge.sweep;
}

/** Where the lines or circles of two edges meet. */
function commonPoints(first, second, near) {
  if (first.sweep && !second.sweep) return commonPoints(second, first, near);
  let along = towards(first.from, first.to);
  if (!second.sweep) {
    const [before, after] = [second.from, second.to].map((end) => cross(along, sub(end, first.from)));
    return Math.abs(before - after) <= near ? [] : [edgeAt(second, before / (before - after))];
  }
  const { centre, radius } = second;
  let foot = stepped(first.from, dot(sub(centre, first.from), along), along);
  let depth = radius - distance(foot, centre);
  if (first.sweep) {
    const apart = distance(first.centre, centre);
    if (apart <= near) return [];
    along = times(towards(centre, first.centre), [0, 1]);
    foot = between(centre, first.centre, (1 + (radius ** 2 - first.radius ** 2) / apart ** 2) / 2);
    depth = Math.min(radius + first.radius - apart, apart - Math.abs(radius - first.radius));
  }
  if (depth <= near) return depth >= -near ? [foot] : [];
  const reach = Math.sqrt(Math.max(radius ** 2 - distance(foot, centre) ** 2, 0));
  return [stepped(foot, reach, along), stepped(foot, -reach, along)];
}

function nodesOf(rings, edges, near) {
  const nodes = [];
  const enter = (place) => nodes.some((node) => distance(node, place) <= near) || nodes.push(place);
  for (const ring of rings) if (ring.length > 1) ring.forEach((edge) => enter(edge.from));
  edges.forEach((first, i) => {
    for (const second of edges.slice(0, i)) {
      for (const place of commonPoints(first, second, near)) {
        if (shareOn(first, place, near) + shareOn(second, place, near) >= 0) enter(place);
      }
    }
  });
  return nodes;
}

function cutEdge(edge, nodes, near) {
  const cuts = nodes.map((node) => [shareOn(edge, node, 2 * near), node]).filter(([share]) => share >= 0);
  cuts.sort((a, b) => a[0] - b[0]);
  if (!cuts.length) return [edge];
  if (edge.sweep === TAU) cuts.push([cuts[0][0] + 1, cuts[0][1]]);
  return cuts.slice(1).flatMap(([high, to], i) => {
    const [low, from] = cuts[i];
    return high > low ? [edgeBetween(from, to, edge.centre, edge.sweep * (high - low))] : [];
  });
}

/** The pieces of the boundary, each with the combination on its left and the `numbers` of the edges that it is on. */
function boundaryOf({ rings: counts, formula }, points, closeness) {
  const rest = [...points];
  const rings = counts.map((count) => ringEdges(rest.splice(0, POINTS_PER_EDGE * count)));
  const near = closeness * Math.max(...points.map((p) => distance(p, points[0])));
  const all = rings.flat();
  const edges = all.filter((edge) => edgeLength(edge) > near);
  const nodes = nodesOf(rings, edges, near);
  const turns = (ring, place) => Math.round(ring.reduce((sum, edge) => sum + (windingOf(edge, place) || 0), 0) / TAU);
  const holds = (place) =>
    isTrue(formula, ({ value, relation }) => (turns(rings[value], place) % 2 !== 0) === (relation === ">"));
  const pieces = [];
  for (const edge of edges) {
    for (const piece of cutEdge(edge, nodes, near)) {
      const { from, to, centre, sweep } = piece;
      const middle = edgeAt(piece, 0.5);
      const left = sweep
        ? towards(...(sweep > 0 ? [middle, centre] : [centre, middle]))
        : times(towards(from, to), [0, 1]);
      const isOnLeft = holds(stepped(middle, near, left));
      if (isOnLeft === holds(stepped(middle, -near, left))) continue;
      const twin = pieces.find(
        (each) => distance(each.middle, middle) <= 2 * near && distance(each.from, isOnLeft ? from : to) <= 2 * near,
      );
      if (twin) twin.numbers.push(all.indexOf(edge));
      else
        pieces.push({
          ...(isOnLeft ? piece : edgeBetween(to, from, centre, -sweep)),
          middle,
          numbers: [all.indexOf(edge)],
        });
    }
  }
  return pieces;
}

export function compositeInk(shape, frame) {
  const rest = boundaryOf(shape, frame.points(shape), SAME_ON_PAGE);
  const runOf = ({ from, to, centre, radius, start, sweep }) =>
    sweep ? { centre, radius, start, sweep } : polyline(from, to);
  const stroke = rest.filter((piece) => piece.numbers.every((n) => shape.stroked.includes(n))).map(runOf);
  const area = [];
  while (rest.length) {
    const loop = [rest.pop()];
    for (let next; loop.at(-1).to !== loop[0].from && (next = rest.findIndex((p) => p.from === loop.at(-1).to)) >= 0;) {
      loop.push(...rest.splice(next, 1));
    }
    area.push(polygon(...loop.map(runOf).flatMap(flattened)));
  }
  return { stroke, area };
}

/** The perimeter or the area of a combination whose coordinates are in these `registers`. */
export function combinedSize(call, values) {
  const points = call.registers.flatMap((at, i) => (i % 2 ? [] : [[values[at], values[call.registers[i + 1]]]]));
  if (!points.flat().every(Number.isFinite)) return NaN;
  const swept = ({ from, to, centre, radius, sweep }) =>
    (cross(sub(sweep ? centre : from, points[0]), sub(to, from)) + (sweep ? radius ** 2 * sweep : 0)) / 2;
  const sizes = boundaryOf(call, points, SAME_PLACE).map(call.name === "area" ? swept : edgeLength);
  return sizes.reduce((sum, size) => sum + size, 0);
}
