// A drag as a small least-squares problem: Gauss–Newton steps in a trust region, each carried out by `follow`.
//
// A grip says what is being dragged:
//   count           how many ways it can move, each scaled so that 1 is about a point on the page
//   moved(free, u)  the free values after such a move
//   misses(state, pointer)  what should be zero, in points
//   yielding        free values of other objects, which give way only to keep the conditions true
//   stages          its own stages, in which it may go round a fold or a corner

import { hasSides, roundCorner, roundFold } from "./charts.js";
import { FINE, follow } from "./follow.js";
import { constrainedMinimum, inner, norm, plusTimes } from "./linear.js";
import { wallsMet } from "./walls.js";

const MOST_ROUNDS = 24;
const PROBE = 1e-5;
const LONGEST_MOVE = 64;
// The distance kept from a wall, so that nothing degenerates and there is room to slide along a curved one.
const CLEARANCE = 0.3;
const DAMPING = 1e-7;
const RELUCTANCE = 0.01;
/** A move of 1 changes a free value by this share of its scale. */
export const MOVE_UNIT = 0.01;

export class Drag {
  constructor(machine, possibleWalls, grip) {
    Object.assign(this, { machine, possibleWalls, grip, walls: [] });
    // A fold must be reached very closely for the two roots to be at one place on the page.
    this.finest = grip.stages.every((k) => machine.stages[k].unique) ? FINE : 1e-11;
  }

  /** The nearest allowed state towards the pointer. Unless it is `settled`, another call will get nearer. */
  towards(from, pointer) {
    const { machine, grip } = this;
    const miss = (state) => norm(grip.misses(state, pointer));
    let [state, trust, model] = [from, LONGEST_MOVE, null];
    // Going round a fold is a gamble, so the best state before one is kept.
    let beforeFold = null;
    const best = () => (beforeFold && miss(beforeFold) < miss(state) ? beforeFold : state);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      if (miss(state) < 1e-7) return { state, settled: true };
      model ??= this.linearised(state, pointer);
      const { move, size } = this.proposal(model, trust);
      if (!(size > (this.walls.length ? 2e-3 : 1e-7)) || trust < 1e-3) {
        const beyond = roundCorner(machine, state, grip.stages).find((next) => miss(next) < miss(state) - 0.01);
        if (!beyond) return { state: best(), settled: true };
        [state, trust, model, this.walls] = [beyond, LONGEST_MOVE, null, []];
        continue;
      }
      const { state: next, reached } = follow(machine, state, this.moved(state.free, move), this.finest);
      if (reached && this.cost(model, next, pointer) < this.cost(model, state, pointer)) {
        [state, model, trust] = [next, null, Math.min(LONGEST_MOVE, Math.max(trust, 2 * size))];
        continue;
      }
      const met = reached ? [] : wallsMet(this.possibleWalls, state, next);
      const atFold = !reached && (!met.length || met.some((wall) => grip.stages.includes(wall.fold)));
      const twin = atFold && roundFold(machine, next, grip.stages);
      if (twin) {
        [beforeFold, state, model] = [best(), twin, null];
      } else if (met.length && !met.some((wall) => this.walls.includes(wall))) {
        [this.walls, model] = [[...this.walls, met[0]], null];
      } else if (!reached && grip.stages.some((k) => hasSides(machine.stages[k])) && miss(next) < miss(state)) {
        [state, model, trust] = [next, null, 0];
      } else {
        trust = size / 3;
      }
    }
    return { state: best(), settled: Math.abs(miss(from) - miss(best())) < 1e-3 };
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
  linearised(state, pointer) {
    const count = this.grip.count + (this.walls.length ? this.grip.yielding.length : 0);
    const ways = Array.from({ length: count }, (_, j) => j);
    const probes = ways.map((j) => {
      for (const step of [PROBE, -PROBE]) {
        const there = this.machine.solve(
          this.moved(
            state.free,
            ways.map((i) => (i === j ? step : 0)),
          ),
          state.bearings,
        );
        if (there) return { there, step };
      }
      return { there: state, step: PROBE };
    });
    const misses = this.grip.misses(state, pointer);
    const columns = probes.map(({ there, step }) =>
      this.grip.misses(there, pointer).map((value, i) => (value - misses[i]) / step),
    );
    const limits = this.walls.flatMap((wall) => {
      const value = wall.at(state);
      const slopes = probes.map(({ there, step }) => (wall.at(there) - value) / step);
      const steepness = Math.sign(value) * norm(slopes);
      const room = value / steepness;
      const normal = slopes.map((slope) => slope / steepness);
      return room < 1e4 ? [{ wall, steepness, normal, least: CLEARANCE - room }] : [];
    });
    const stiffness = (j) => (j < this.grip.count ? DAMPING : RELUCTANCE);
    const hessian = columns.map((a, i) => columns.map((b, j) => inner(a, b) + (i === j ? stiffness(j) : 0)));
    return { columns, hessian, limits, gradient: columns.map((column) => inner(column, misses)) };
  }

  /** The best move by the linear model, cut down to `trust` but still backing off any wall that is too near. */
  proposal({ columns, hessian, gradient, limits }, trust) {
    const sizeOf = (move) => {
      const onPage = columns[0].map((_, row) =>
        inner(
          move,
          columns.map((column) => column[row]),
        ),
      );
      return Math.max(norm(move), norm(onPage));
    };
    const retreat = constrainedMinimum(
      hessian,
      gradient.map(() => 0),
      limits,
    );
    const advance = plusTimes(constrainedMinimum(hessian, gradient, limits), -1, retreat);
    const backing = retreat.map((u) => u * Math.min(1, trust / sizeOf(retreat)));
    const move = plusTimes(backing, Math.min(1, trust / sizeOf(advance)), advance);
    return { move, size: sizeOf(move) };
  }

  cost({ limits }, state, pointer) {
    const crowding = limits.map(({ wall, steepness }) => Math.max(0, CLEARANCE - wall.at(state) / steepness));
    return crowding.reduce((sum, depth) => sum + 3 * depth, norm(this.grip.misses(state, pointer)));
  }
}
