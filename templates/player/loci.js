// A locus, swept afresh on every branch. pipeline/export/player/loci.py describes the data.

import { candidatesOf, compares, gather, isTrue, newtonRoot, passes, run, scatter } from "./interpreter.js";
import { clamp } from "./linear.js";
import { openDot, polyline } from "./path.js";
import { between, distance, grown, nearestOnSegment, union, within } from "./plane.js";

const SAMPLES = 96;
const HALVINGS = 10;
// In points. What halving cannot bring under the longer of these is a jump, and is not joined.
const SHORT_CHORD = 3;
const LONGEST_CHORD = 12;
// These keep the samples just inside the range, and off the round values at which a figure is often special.
const SWEPT_SHARE = 0.99999;
const SWEEP_SHIFT = 1e-6;
// In shares of the sweep: the stretch that a value is compared over, and how near a limit is approached.
const NEIGHBOURHOOD = 0.025;
const LIMIT_STEP = 1e-7;
// Shares of a value's largest size in that stretch: a dip that is worth a closer look, and one that goes to zero.
const DIP = 0.6;
const VANISHED = 0.01;
// In widths of the page.
const LARGEST_BOUNDED = 4;
// In points: a stretch that passes a gap this near goes through it.
const THROUGH_GAP = 0.25;

/**
 * The ink of a locus in this frame, or none if it has no sweep.
 * It comes with `samples` in the spec's coordinates, and with a `box` round it unless it runs far off.
 */
export function traceLocus(shape, frame) {
  const { sweep } = shape;
  if (!sweep) return {};
  const { stages, clock, middle, reach, bounded, code, point, watched, finite } = sweep;
  const values = frame.values.slice();
  const samples = [];
  let box = [Infinity, Infinity, -Infinity, -Infinity];
  const samplesAt = (share, keeps) => {
    const found = [];
    const descend = (k) => {
      const stage = stages[k];
      if (!stage) {
        run(code, values);
        const place = frame.toPage(...gather(point, values));
        const inverses = gather(finite, values).map((x) => 1 / (Math.abs(x) + sweep.size));
        if (Number.isFinite(place[0] + place[1])) box = union(box, [...place, ...place]);
        found.push({ share, place, watch: [...gather(watched, values), ...inverses] });
        if (keeps && within(grown(frame.view.window, frame.scene.width), place)) samples.push(gather(point, values));
        return;
      }
      run(stage.prepare, values);
      const searched = () => (stage.newton ? newtonRoot(stage, gather(stage.unknowns, frame.values), values, 1) : []);
      for (const root of stage.triangularSets.length ? candidatesOf(stage, values) : [searched()].filter(Boolean)) {
        scatter(stage.unknowns, root, values);
        run(stage.verify, values);
        if (passes(stage.check, values)) descend(k + 1);
      }
    };
    values[clock] = middle + reach * (bounded ? share : Math.tan(Math.PI * share));
    descend(0);
    return found.filter(({ place }) => within(grown(frame.window, LONGEST_CHORD * frame.inkScale), place));
  };
  const pieces = [];
  let open = [];
  const advance = (from, to, found, depth) => {
    const gaps = found.map(({ place }, i) => distance(place, open[i]?.at(-1).place ?? [NaN, NaN]) / frame.inkScale);
    if (depth && (found.length !== open.length || gaps.some((gap) => gap > SHORT_CHORD))) {
      const half = (from + to) / 2;
      advance(from, half, samplesAt(half), depth - 1);
      advance(half, to, found, depth - 1);
      return;
    }
    open = found.map((sample, i) => {
      const piece = gaps[i] < LONGEST_CHORD ? open[i] : pieces[pieces.push([]) - 1];
      piece.push(sample);
      return piece;
    });
  };
  const shareAt = (k) => SWEPT_SHARE * (k / SAMPLES - 0.5) + SWEEP_SHIFT;
  // The samples at round shares may be next to a place where the formulas give 0/0, and have lost their digits.
  for (let k = 0; k < SAMPLES && shape.states; k++) samplesAt(shareAt(k + 0.43), true);
  for (let k = 0; k <= SAMPLES; k++) advance(shareAt(k - 1), shareAt(k), samplesAt(shareAt(k)), k && HALVINGS);
  const runs = pieces.filter((piece) => piece.length > 1);
  const holes = holesOf(runs, sweep, samplesAt).filter((place) => within(frame.window, place));
  const { radius } = shape.plan;
  return {
    stroke: runs.flatMap((piece) => outsideHoles(piece, holes, radius)),
    solid: holes.flatMap((place) => openDot(place, radius, shape.pen.width)),
    samples,
    box: distance(box, box.slice(2)) < LARGEST_BOUNDED * frame.scene.width && grown(box, radius),
  };
}

/** The places that the runs lead to and that none of them reaches. */
function holesOf(runs, sweep, samplesAt) {
  const limits = runs.flatMap((piece) =>
    piece.flatMap((sample, i) => {
      const limit = missedLimit(piece, i, sweep, samplesAt);
      return limit ? [{ ...limit, piece }] : [];
    }),
  );
  const isReached = (place) =>
    runs.some((piece) =>
      piece.slice(1).some((next, i) => {
        if (distance(nearestOnSegment(piece[i].place, next.place, place), place) > THROUGH_GAP) return false;
        // A run is near its own gap for as long as it has not been away from it.
        return !limits.some(({ share, piece: own }) => {
          const [low, high] = [Math.min(share, piece[i].share), Math.max(share, next.share)];
          const stays = (each) => each.share <= low || each.share >= high || distance(each.place, place) < SHORT_CHORD;
          return own === piece && piece.every(stays);
        });
      }),
    );
  const places = limits.map(({ place }) => place);
  return places.filter((p, k) => places.slice(0, k).every((other) => distance(p, other) > 1) && !isReached(p));
}

/** The limit beside a sample, if a watched value runs down to zero there and the figure then ceases to exist. */
function missedLimit(piece, i, { strict, watched }, samplesAt) {
  const sizeAt = (sample, j) => Math.abs(sample?.watch[j] ?? Infinity);
  for (const j of piece[i].watch.keys()) {
    if (sizeAt(piece[i], j) > Math.min(sizeAt(piece[i - 1], j), sizeAt(piece[i + 1], j))) continue;
    const around = piece.filter(({ share }) => Math.abs(share - piece[i].share) < NEIGHBOURHOOD);
    const usual = (k) => Math.max(...around.map((sample) => sizeAt(sample, k)));
    if (sizeAt(piece[i], j) >= DIP * usual(j)) continue;
    let best = piece[i];
    for (let step = 1 / SAMPLES; step > LIMIT_STEP; step /= 2) {
      const { share, place } = best;
      for (const beside of [share - step, share + step]) {
        const found = samplesAt(clamp(beside, LIMIT_STEP - 0.5, 0.5 - LIMIT_STEP));
        const [next] = found.sort((a, b) => distance(a.place, place) - distance(b.place, place));
        if (sizeAt(next, j) < sizeAt(best, j) && distance(next.place, place) < SHORT_CHORD) best = next;
      }
    }
    const inLimit = best.watch.map((x, k) => (Math.abs(x) < VANISHED * usual(k) ? 0 : x));
    const holds = ({ value, relation }) => relation === "=" || compares(inLimit[value], relation, 0);
    if (inLimit.slice(watched.length).includes(0) || !isTrue(strict, holds)) return best;
  }
  return null;
}

/** The stretches of a run that are outside the rings round the holes. */
function outsideHoles(piece, holes, radius) {
  const stretches = [[]];
  piece.forEach(({ place }, i) => {
    const count = i && holes.some((hole) => distance(hole, place) < LONGEST_CHORD) ? 12 : 1;
    for (let k = 1; k <= count; k++) {
      const p = i ? between(piece[i - 1].place, place, k / count) : place;
      if (holes.every((hole) => distance(hole, p) > radius)) stretches.at(-1).push(p);
      else stretches.push([]);
    }
  });
  return stretches.filter((points) => points.length > 1).map((points) => polyline(...points));
}
