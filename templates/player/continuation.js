// Carries a state along a straight path of the free values without changing branch.
//
// Each substep predicts the unknowns from the last two states and takes the nearest roots. It is halved until that
// choice is unambiguous, so its length in time, or how fast a pointer moved, never decides a branch.
// Lengths are in units of each free value's `scale`, or of the value itself once it has outgrown that.

import { inner, norm, plusTimes } from "./linear.js";
import { offset } from "./solver.js";

const LONGEST_STEP = 0.04;
// Roots that still seem to cross within a step this short do cross.
export const CROSSING_STEP = 1e-6;
// Jumps over an instant at which the figure degenerates, tried in turn.
const STEP_OVER_LENGTHS = [1e-5, 1e-4, 1e-3];
// Far enough back from a singular instant for the roots to be apart.
const RESTART_DISTANCE = 1e-4;
// How closely an obstacle is approached, unless the caller says otherwise.
const FINEST_STEP = 1e-12;
// Keeps a move of no length from dividing by zero.
const LEAST_LENGTH = 1e-15;
// Roots this near each other are about to meet.
const NEARLY_DOUBLE = 1e-5;
// A root whose angle has a smaller cosine is all but infinite.
const NEARLY_INFINITE = 1e-4;
// A prediction that misses by less is exact but for rounding.
const ROUNDING_MISS = 1e-9;
const MOST_SUBSTEPS = 1500;

/**
 * The `state` at `goal` if that was `reached`, and otherwise the last one within `finest` of what blocks the way.
 * A state at or beside a singular instant keeps a `restart` a little way back, from which the next move sets out.
 */
export function follow(solver, from, goal, finest = FINEST_STEP, budget = MOST_SUBSTEPS) {
  const start = from.restart ?? from;
  const change = plusTimes(goal, -1, start.free);
  const shares = solver.program.free.map(({ scale, kind }, i) => {
    const grown = kind === "turn" || kind === "param" ? 0 : Math.min(Math.abs(start.free[i]), Math.abs(goal[i]));
    return scale && Math.abs(change[i]) / Math.max(scale, grown);
  });
  const length = Math.max(LEAST_LENGTH, ...shares);
  const freeAt = (s) => (s < length ? plusTimes(start.free, s / length, change) : goal);
  const visited = [{ s: 0, state: start }];
  const behind = (distance) => visited.findLast(({ s }) => s <= visited.at(-1).s - distance) ?? visited[0];

  let step = CROSSING_STEP;
  let succeeded = true;
  for (let count = 0; visited.at(-1).s < length && count < budget; count++) {
    const here = visited.at(-1);
    const s = Math.min(here.s + step, length);
    const guess = predicted(behind(CROSSING_STEP / 2), here, s);
    const state = solver.solve(freeAt(s), guess);
    const short = s - here.s < 1.5 * CROSSING_STEP;
    if (state && (short ? state.miss < 0.01 : isUnambiguous(solver, here.state, guess, state))) {
      if (succeeded) step = visited.length === 1 ? LONGEST_STEP : 2 * step;
      step = Math.min(LONGEST_STEP, step);
      succeeded = true;
      visited.push({ s, state });
    } else if (s - here.s > 1.5 * finest) {
      step = (s - here.s) / 2;
      succeeded = false;
    } else {
      const landing = stepOver(solver, behind(RESTART_DISTANCE), here, length, freeAt);
      if (!landing) break;
      step = landing.s - here.s;
      visited.push(landing);
    }
  }
  const reached = visited.at(-1).s >= length;
  // A root that blocks the way by running off to infinity has few digits left by then.
  while (!reached && visited.length > 1 && visited.at(-1).state.angles.flat().some(isFarOff)) visited.pop();
  const { state } = visited.at(-1);
  const isNearSingular =
    !reached || state.otherRoots.some((ways, k) => closest(ways) < NEARLY_DOUBLE || merged(visited, k));
  return { state: isNearSingular ? { ...state, restart: behind(RESTART_DISTANCE).state } : state, reached };
}

/** The distance to the nearest of a stage's other roots. */
export const closest = (otherRoots) => (otherRoots.length ? norm(otherRoots[0]) : Infinity);

const isFarOff = (angle) => Math.cos(angle) < NEARLY_INFINITE;

const merged = (visited, k) => visited.at(-1).state.otherRoots[k].length < visited[0].state.otherRoots[k].length;

/** The root angles at `s`, extrapolated from two earlier states. */
function predicted(before, here, s) {
  const ratio = here.s > before.s ? (s - here.s) / (here.s - before.s) : 0;
  return here.state.angles.map((now, k) => plusTimes(now, ratio, offset(before.state.angles[k], now)));
}

/** Whether each root that was taken is plainly the one that carries on from `before`. */
function isUnambiguous(solver, before, guess, after) {
  return solver.stages.every((stage, k) => {
    if (stage.unique) return true;
    const miss = norm(offset(guess[k], after.angles[k]));
    // Newton's method shows no other roots, so there the prediction alone must be good.
    if (!stage.triangularSets.length)
      return miss < ROUNDING_MISS + Math.min(0.01, 0.2 * norm(offset(before.angles[k], guess[k])));
    if (miss > Math.min(0.05, closest(before.otherRoots[k]) / 4, closest(after.otherRoots[k]) / 4)) return false;
    // From afar, two roots that just miss each other look as if they crossed.
    const sides = before.otherRoots[k].length
      ? after.otherRoots[k].map((way) => inner(way, before.otherRoots[k][0]))
      : [];
    return !sides.length || sides.some((side) => side > 0);
  });
}

/** A state just past the obstacle that carries on from `here` without a jump. */
function stepOver(solver, before, here, length, freeAt) {
  for (const distance of STEP_OVER_LENGTHS) {
    const s = Math.min(here.s + distance, length);
    const state = solver.solve(freeAt(s), predicted(before, here, s), true);
    if (state && state.miss < 10 * distance) return { s, state };
  }
  return null;
}
