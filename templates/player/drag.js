// A drag as a small least-squares problem: Gauss–Newton steps in a trust region, each carried out by `follow`.
//
// A grip says what is being dragged:
//   count           how many ways it can move, each scaled so that 1 is about a point on the page
//   moved(free, u)  the free values after such a move
//   misses(state, pointer)  what should be zero, in points
//   yielding        free values of other objects, which give way only to keep the conditions true
//   stages          its own stages, in which it may go round a fold or a corner

import { roundCorner, roundFold } from "./charts.js";
import { FINE, follow } from "./follow.js";
import { applied, clamp, constrainedMinimum, inner, norm, plusTimes } from "./linear.js";
import { wallsMet } from "./walls.js";

const MOST_ROUNDS = 24;
// Runs of the program in one call, which keeps the page lively however hard the move is.
const MOST_WORK = 240;
// In points: a miss that is none, the step of a finite difference, and a move that is not worth making.
const EXACT = 1e-7;
const PROBE = 1e-5;
const NEGLIGIBLE = 2e-3;
// In points: a try across a wall, a miss that suggests a dead end, and how far off a wall stops being watched.
const LEAP = 3;
const LOST = 25;
const FORGOTTEN_BEYOND = 40;
const LONGEST_MOVE = 64;
// The distance kept from a wall, so that nothing degenerates and there is room to slide along a curved one.
const CLEARANCE = 0.3;
// What it costs to move the grip itself, and to make another object yield.
const DAMPING = 1e-7;
const RELUCTANCE = 0.01;
/** A move of 1 changes a free value by this share of its scale. */
export const MOVE_UNIT = 0.01;

export class Drag {
  constructor(machine, edges, grip) {
    Object.assign(this, { machine, edges, grip, walls: [], trust: LONGEST_MOVE, overshoot: 1 });
    // A fold must be reached very closely for the two roots to be at one place on the page.
    this.finest = grip.stages.every((k) => machine.stages[k].unique) ? FINE : 1e-11;
  }

  /** The nearest allowed state towards the pointer. Unless it is `settled`, another call will get nearer. */
  towards(from, pointer) {
    this.origin ??= from;
    const result = this.descend(from, pointer);
    const lost = this.grip.count === 2 && norm(this.grip.misses(result.state, pointer)) > LOST;
    return (lost && this.fromOrigin(pointer)) || result;
  }

  /** Sliding can lead into a dead end. The straight way from where the drag began may still be open. */
  fromOrigin(pointer) {
    const { origin, machine } = this;
    const { hessian, gradient } = this.linearised(origin, pointer, []);
    const move = constrainedMinimum(hessian, gradient, []);
    if (!machine.solve(this.moved(origin.free, move), origin.bearings, true)) return null;
    const { state, reached } = this.attempt(origin, move);
    if (!reached || norm(this.grip.misses(state, pointer)) > LEAP) return null;
    this.walls = [];
    return { state, settled: false };
  }

  /** Each round proposes a move. One that is blocked goes round a fold or a corner, or else adds a wall to the model. */
  descend(from, pointer) {
    const { machine, grip } = this;
    const miss = (state) => norm(grip.misses(state, pointer));
    const deadline = machine.work + MOST_WORK;
    let [state, trust, model] = [from, this.trust, null];
    this.trust = LONGEST_MOVE;
    // Going round a fold is a gamble, so the best state before one is kept.
    let beforeFold = null;
    const best = () => (beforeFold && miss(beforeFold) < miss(state) ? beforeFold : state);
    for (let round = 0; round < MOST_ROUNDS && machine.work < deadline; round++) {
      if (miss(state) < EXACT) return { state, settled: true };
      model ??= this.linearised(state, pointer, this.walls);
      if (!round) this.walls = model.limits.filter(({ least }) => least > -FORGOTTEN_BEYOND).map(({ wall }) => wall);
      const { move, size } = this.proposal(model, trust);
      if (!(size > (miss(state) > 10 * NEGLIGIBLE ? NEGLIGIBLE : EXACT))) {
        const beyond = this.escapes(state, model).find((next) => miss(next) < miss(state) - 10 * NEGLIGIBLE);
        if (!beyond) return { state: best(), settled: true };
        [state, trust, model, this.walls] = [beyond, LONGEST_MOVE, null, []];
        continue;
      }
      const { state: next, reached, met } = this.attempt(state, move);
      if (reached) {
        this.learnCurvature(model, move, miss(next) ** 2 - miss(state) ** 2);
        const better = this.cost(model, next, pointer) < this.cost(model, state, pointer);
        if (better) [state, model] = [next, null];
        trust = better ? Math.min(LONGEST_MOVE, Math.max(trust, 2 * size)) : size / 3;
        continue;
      }
      const atFold = !met.length || met.some((wall) => grip.stages.includes(wall.fold));
      const twin = atFold && roundFold(machine, next, grip.stages);
      if (twin) {
        [beforeFold, state, model] = [best(), twin, null];
      } else if (miss(next) < miss(state) - NEGLIGIBLE && roundCorner(machine, next, grip.stages).length > 1) {
        [state, model, trust] = [next, null, 0];
      } else {
        const { fresh, known } = this.wallsToBlame(met, state, model);
        if (!fresh || known) trust = size / 3;
        if (fresh) [this.walls, model] = [[...this.walls, fresh], null];
      }
    }
    // What was learnt about the length of a safe move is not lost when the work runs out.
    this.trust = Math.max(trust, 10 * NEGLIGIBLE);
    return { state: best(), settled: false };
  }

  /** Of the walls that may have blocked a move: the first that is `fresh`, and whether any is `known` already. */
  wallsToBlame(met, state, { probes }) {
    const suspects = met.length ? met : this.edges.possible.filter((wall) => limitOf(wall, state, probes)?.least > 0);
    return {
      fresh: suspects.find((wall) => !this.walls.includes(wall) && !this.grip.stages.includes(wall.fold)),
      known: suspects.some((wall) => this.walls.includes(wall)),
    };
  }

  /** As `follow`, with the walls that were `met` if the move was blocked. */
  attempt(from, move) {
    const { state, reached } = follow(this.machine, from, this.moved(from.free, move), this.finest, MOST_WORK / 2);
    if (!reached) return { state, reached, met: wallsMet(this.edges.possible, from, state) };
    const met = this.edges.fences.filter((fence) => fence.at(state) <= 0 && fence.at(from) > 0);
    return { state, reached: !met.length, met };
  }

  /** Where to try from once no small move helps: round a corner, or across a wall that has another side here. */
  escapes(state, model) {
    const found = roundCorner(this.machine, state, this.grip.stages);
    if (!model.limits.length) return found;
    const { state: across, reached } = this.attempt(state, this.proposal({ ...model, limits: [] }, LEAP).move);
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
    const { count, yielding } = this.grip;
    const moved = this.grip.moved(free, move.slice(0, count));
    move.slice(count).forEach((u, j) => {
      moved[yielding[j]] += u * MOVE_UNIT * this.machine.program.free[yielding[j]].scale;
    });
    return moved;
  }

  /** The slopes of the misses and of the walls, by finite differences. */
  linearised(state, pointer, walls) {
    const count = this.grip.count + (walls.length ? this.grip.yielding.length : 0);
    const ways = Array.from({ length: count }, (_, j) => j);
    const probes = ways.map((j) => {
      for (const step of [PROBE, -PROBE]) {
        const move = ways.map((i) => (i === j ? step : 0));
        const there = this.machine.solve(this.moved(state.free, move), state.bearings);
        if (there) return { there, step };
      }
      return { there: state, step: PROBE };
    });
    const misses = this.grip.misses(state, pointer);
    const columns = probes.map(({ there, step }) =>
      this.grip.misses(there, pointer).map((value, i) => (value - misses[i]) / step),
    );
    const limits = walls.map((wall) => limitOf(wall, state, probes)).filter(Boolean);
    const stiffness = (j) => (j < this.grip.count ? DAMPING : RELUCTANCE);
    const hessian = columns.map((a, i) => columns.map((b, j) => inner(a, b) + (i === j ? stiffness(j) : 0)));
    return { probes, columns, hessian, limits, gradient: columns.map((column) => inner(column, misses)) };
  }

  /** The best move by the linear model, cut down to `trust` but still backing off any wall that is too near. */
  proposal({ columns, hessian, gradient, limits }, trust) {
    const slopes = columns[0].map((_, row) => columns.map((column) => column[row]));
    const sizeOf = (move) => Math.max(norm(move), norm(applied(slopes, move)));
    const noPull = gradient.map(() => 0);
    const retreat = constrainedMinimum(hessian, noPull, limits);
    const advance = plusTimes(constrainedMinimum(hessian, gradient, limits), -1, retreat);
    const backing = retreat.map((u) => u * Math.min(1, trust / sizeOf(retreat)));
    const share = Math.min(1 / this.overshoot, trust / sizeOf(advance), limits.length ? 1 : Infinity);
    const move = plusTimes(backing, share, advance);
    return { move, size: sizeOf(move) };
  }

  cost({ limits }, state, pointer) {
    const crowding = limits.map(({ wall, steepness }) => Math.max(0, CLEARANCE - wall.at(state) / steepness));
    return crowding.reduce((sum, depth) => sum + 3 * depth, norm(this.grip.misses(state, pointer)));
  }
}

/** The wall as a limit on a move: `normal`·move ≥ `least`. Null if no move comes nearer to it. */
function limitOf(wall, state, probes) {
  const value = wall.at(state);
  const slopes = probes.map(({ there, step }) => (wall.at(there) - value) / step);
  const steepness = Math.sign(value) * norm(slopes);
  const room = value / steepness;
  const normal = slopes.map((slope) => slope / steepness);
  return room < 1e4 ? { wall, steepness, normal, least: CLEARANCE - room } : null;
}
