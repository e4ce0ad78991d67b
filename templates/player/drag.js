// A drag as a small least-squares problem: Gauss–Newton steps in a trust region, each carried out by `follow`.
//
// A target is what is being dragged:
//   count           how many ways it can move, each scaled so that 1 is about a point on the page
//   moved(free, u)  the free values after such a move
//   misses(state, pointer)  what should be zero, in points
//   yielding        free values of other objects, which give way only to keep the conditions true
//   stages          its own stages, in which it may go round a fold or a corner

import { boundariesMet } from "./boundaries.js";
import { roundCorner, roundFold, statesAround } from "./charts.js";
import { CROSSING_STEP, follow } from "./continuation.js";
import { applied, clamp, constrainedMinimum, inner, norm, plusTimes, transposed } from "./linear.js";

const MOST_ROUNDS = 24;
// Runs of the program in one call, which keeps the page responsive however hard the move is.
const MOST_WORK = 240;
// In points: a miss that is none, the step of a finite difference, and a move that is not worth making.
const EXACT = 1e-7;
const PROBE = 1e-5;
const NEGLIGIBLE = 2e-3;
// In points: a try across a boundary, a miss that suggests a dead end, and how far off a boundary stops being watched.
const CROSSING_MOVE = 3;
const DEAD_END_MISS = 25;
const WATCH_DISTANCE = 40;
const LONGEST_MOVE = 64;
// In points: how much nearer another side must be, so that a point does not flicker between two.
const SIDE_GAIN = 1;
// The distance kept from a boundary, so that nothing degenerates and there is room to slide along a curved one.
const CLEARANCE = 0.3;
// What it costs to move the target itself, and to make another object yield.
const DAMPING = 1e-7;
const YIELDING_COST = 0.01;
// A fold must be reached this closely for the two roots to be at one place on the page.
const FOLD_STEP = 1e-11;
/** A move of 1 changes a free value by this share of its scale. */
export const MOVE_UNIT = 0.01;

/** One drag, from press to release. `region` has the `possible` boundaries and the `barriers`. */
export class Drag {
  constructor(solver, region, target) {
    Object.assign(this, { solver, region, target, boundaries: [], trust: LONGEST_MOVE, overshoot: 1 });
    this.finest = target.stages.every((k) => solver.stages[k].unique) ? CROSSING_STEP : FOLD_STEP;
  }

  /** The nearest allowed state towards the pointer. Unless it is `settled`, another call will get nearer. */
  towards(from, pointer) {
    this.origin ??= from;
    const result = this.descend(from, pointer);
    const lost = this.target.count === 2 && norm(this.target.misses(result.state, pointer)) > DEAD_END_MISS;
    return (lost && this.fromOrigin(pointer)) || this.onAnotherSide(result.state, pointer) || result;
  }

  /** A point on a polygon goes straight to another side, if that is nearer to the pointer. */
  onAnotherSide(state, pointer) {
    const { solver, region, target } = this;
    const miss = (each) => norm(target.misses(each, pointer));
    if (target.count !== 1 || miss(state) < SIDE_GAIN) return null;
    this.around ??= statesAround(solver, state, target.stages, (each) => target.misses(each, pointer));
    if (!this.around.length) return null;
    const nearest = this.around.reduce((best, each) => (miss(each) < miss(best) ? each : best));
    const other = new Drag(solver, region, target).descend(nearest, pointer);
    if (miss(other.state) > miss(state) - SIDE_GAIN) return null;
    this.boundaries = [];
    return other;
  }

  /** Sliding can lead into a dead end. The straight way from where the drag began may still be open. */
  fromOrigin(pointer) {
    const { origin, solver } = this;
    const { hessian, gradient } = this.linearised(origin, pointer, []);
    const move = constrainedMinimum(hessian, gradient, []);
    if (!solver.solve(this.moved(origin.free, move), origin.angles, true)) return null;
    const { state, reached } = this.attempt(origin, move);
    if (!reached || norm(this.target.misses(state, pointer)) > CROSSING_MOVE) return null;
    this.boundaries = [];
    return { state, settled: false };
  }

  /** Moves downhill in rounds. A move that is blocked goes round a fold or a corner, or else adds a boundary. */
  descend(from, pointer) {
    const { solver, target } = this;
    const miss = (state) => norm(target.misses(state, pointer));
    const deadline = solver.work + MOST_WORK;
    let state = from;
    let trust = this.trust;
    let model = null;
    this.trust = LONGEST_MOVE;
    // Going round a fold may make things worse, so the best state before one is kept.
    let beforeFold = null;
    const best = () => (beforeFold && miss(beforeFold) < miss(state) ? beforeFold : state);
    for (let round = 0; round < MOST_ROUNDS && solver.work < deadline; round++) {
      if (miss(state) < EXACT) return { state, settled: true };
      model ??= this.linearised(state, pointer, this.boundaries);
      if (!round)
        this.boundaries = model.limits.filter(({ least }) => least > -WATCH_DISTANCE).map(({ boundary }) => boundary);
      const { move, size } = this.proposal(model, trust);
      if (!(size > (miss(state) > 10 * NEGLIGIBLE ? NEGLIGIBLE : EXACT))) {
        const beyond = this.escapes(state, model).find((next) => miss(next) < miss(state) - 10 * NEGLIGIBLE);
        if (!beyond) return { state: best(), settled: true };
        state = beyond;
        trust = LONGEST_MOVE;
        model = null;
        this.boundaries = [];
        continue;
      }
      const { state: next, reached, met } = this.attempt(state, move);
      if (reached) {
        this.learnCurvature(model, move, miss(next) ** 2 - miss(state) ** 2);
        const better = this.cost(model, next, pointer) < this.cost(model, state, pointer);
        if (better) {
          state = next;
          model = null;
        }
        trust = better ? Math.min(LONGEST_MOVE, Math.max(trust, 2 * size)) : size / 3;
        continue;
      }
      const atFold = !met.length || met.some((boundary) => target.stages.includes(boundary.fold));
      const beyondFold = atFold && roundFold(solver, next, target.stages);
      if (beyondFold) {
        beforeFold = best();
        state = beyondFold;
        model = null;
      } else if (miss(next) < miss(state) - NEGLIGIBLE && roundCorner(solver, next, target.stages).length > 1) {
        state = next;
        model = null;
        trust = 0;
      } else {
        const { fresh, known } = this.blockingBoundaries(met, state, model);
        if (!fresh || known) trust = size / 3;
        if (fresh) {
          this.boundaries = [...this.boundaries, fresh];
          model = null;
        }
      }
    }
    // What was learnt about the length of a safe move is not lost when the work runs out.
    this.trust = Math.max(trust, 10 * NEGLIGIBLE);
    return { state: best(), settled: false };
  }

  /** Of the boundaries that may have blocked a move: the first that is `fresh`, and whether any is `known` already. */
  blockingBoundaries(met, state, { probes }) {
    const candidates = met.length
      ? met
      : this.region.possible.filter((boundary) => limitOf(boundary, state, probes)?.least > 0);
    return {
      fresh: candidates.find(
        (boundary) => !this.boundaries.includes(boundary) && !this.target.stages.includes(boundary.fold),
      ),
      known: candidates.some((boundary) => this.boundaries.includes(boundary)),
    };
  }

  /** As `follow`, with the boundaries that were `met` if the move was blocked. */
  attempt(from, move) {
    const { state, reached } = follow(this.solver, from, this.moved(from.free, move), this.finest, MOST_WORK / 2);
    if (!reached) return { state, reached, met: boundariesMet(this.region.possible, from, state) };
    const met = this.region.barriers.filter((barrier) => barrier.at(state) <= 0 && barrier.at(from) > 0);
    return { state, reached: !met.length, met };
  }

  /** Where to try from once no small move helps: round a corner, or across a boundary that has another side here. */
  escapes(state, model) {
    const found = roundCorner(this.solver, state, this.target.stages);
    if (!model.limits.length) return found;
    const { state: across, reached } = this.attempt(state, this.proposal({ ...model, limits: [] }, CROSSING_MOVE).move);
    return reached ? [...found, across] : found;
  }

  /** With the pointer out of reach, a curved path makes Gauss–Newton overshoot by a factor that one move reveals. */
  learnCurvature({ columns, hessian, gradient, limits }, move, change) {
    const modelled = inner(move, applied(hessian, move));
    const factor = (change - 2 * inner(gradient, move)) / modelled;
    const confined = limits.length || columns.length < columns[0].length;
    this.overshoot = confined ? clamp(factor, 0.2, 30) || 1 : 1;
  }

  moved(free, move) {
    const { count, yielding } = this.target;
    const moved = this.target.moved(free, move.slice(0, count));
    move.slice(count).forEach((u, j) => {
      moved[yielding[j]] += u * MOVE_UNIT * this.solver.program.free[yielding[j]].scale;
    });
    return moved;
  }

  /** The slopes of the misses and of the boundaries, by finite differences. */
  linearised(state, pointer, boundaries) {
    const count = this.target.count + (boundaries.length ? this.target.yielding.length : 0);
    const ways = Array.from({ length: count }, (_, j) => j);
    const probes = ways.map((j) => {
      for (const step of [PROBE, -PROBE]) {
        const move = ways.map((i) => (i === j ? step : 0));
        const there = this.solver.solve(this.moved(state.free, move), state.angles);
        if (there) return { there, step };
      }
      return { there: state, step: PROBE };
    });
    const misses = this.target.misses(state, pointer);
    const columns = probes.map(({ there, step }) =>
      this.target.misses(there, pointer).map((value, i) => (value - misses[i]) / step),
    );
    const limits = boundaries.map((boundary) => limitOf(boundary, state, probes)).filter(Boolean);
    const stiffness = (j) => (j < this.target.count ? DAMPING : YIELDING_COST);
    const hessian = columns.map((a, i) => columns.map((b, j) => inner(a, b) + (i === j ? stiffness(j) : 0)));
    return { probes, columns, hessian, limits, gradient: columns.map((column) => inner(column, misses)) };
  }

  /** The best move by the linear model, cut down to `trust` but still backing off any boundary that is too near. */
  proposal({ columns, hessian, gradient, limits }, trust) {
    const slopes = transposed(columns);
    const sizeOf = (move) => Math.max(norm(move), norm(applied(slopes, move)));
    const noPull = gradient.map(() => 0);
    const retreat = constrainedMinimum(hessian, noPull, limits);
    const advance = plusTimes(constrainedMinimum(hessian, gradient, limits), -1, retreat);
    const backing = retreat.map((u) => u * Math.min(1, trust / sizeOf(retreat)));
    const share = Math.min(1 / this.overshoot, trust / sizeOf(advance), limits.length ? 1 : Infinity);
    const move = plusTimes(backing, share, advance);
    return { move, size: sizeOf(move) };
  }

  /** What a descent lessens: the miss, and how far the state is inside the clearance of the boundaries. */
  cost({ limits }, state, pointer) {
    const crowding = limits.map(({ boundary, steepness }) => Math.max(0, CLEARANCE - boundary.at(state) / steepness));
    return crowding.reduce((sum, depth) => sum + 3 * depth, norm(this.target.misses(state, pointer)));
  }
}

/** The boundary as a limit on a move: `normal`·move ≥ `least`. Null if no move comes nearer to it. */
function limitOf(boundary, state, probes) {
  const value = boundary.at(state);
  const slopes = probes.map(({ there, step }) => (boundary.at(there) - value) / step);
  const steepness = Math.sign(value) * norm(slopes);
  const room = value / steepness;
  const normal = slopes.map((slope) => slope / steepness);
  return room < 1e4 ? { boundary, steepness, normal, least: CLEARANCE - room } : null;
}
