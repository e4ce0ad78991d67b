// Carries a state along a straight path of the free values without changing branch.
//
// Each substep predicts the unknowns from the last two states and takes the nearest roots. It is halved until that
// choice is beyond doubt, so its length in time, or how fast a pointer moved, never decides a branch.
// Lengths are in units of each free value's `scale`, or of the value itself once it has outgrown that.

import { inner, norm, plusTimes } from "./linear.js";
import { offset } from "./machine.js";

const LONGEST = 0.04;
// Roots that still seem to cross within a step this short do cross.
export const FINE = 1e-6;
// Jumps over an instant at which the figure degenerates, tried in turn.
const HOPS = [1e-5, 1e-4, 1e-3];
const FOOTING = 1e-4;
const MOST_SUBSTEPS = 1500;

/**
 * The `state` at `goal` if that was `reached`, and otherwise the last one within `finest` of what blocks the way.
 * A state at or beside a singular instant keeps a `footing` a little way back, from which the next move sets out.
 */
export function follow(machine, from, goal, finest = 1e-12, budget = MOST_SUBSTEPS) {
  const start = from.footing ?? from;
  const change = plusTimes(goal, -1, start.free);
  const shares = machine.program.free.map(({ scale, kind }, i) => {
    const grown = kind === "turn" || kind === "param" ? 0 : Math.min(Math.abs(start.free[i]), Math.abs(goal[i]));
    return scale && Math.abs(change[i]) / Math.max(scale, grown);
  });
  const length = Math.max(1e-15, ...shares);
  const freeAt = (s) => (s < length ? plusTimes(start.free, s / length, change) : goal);
  const trail = [{ s: 0, state: start }];
  const behind = (distance) => trail.findLast(({ s }) => s <= trail.at(-1).s - distance) ?? trail[0];

  let [step, succeeded] = [FINE, true];
  for (let count = 0; trail.at(-1).s < length && count < budget; count++) {
    const here = trail.at(-1);
    const s = Math.min(here.s + step, length);
    const guess = predicted(behind(FINE / 2), here, s);
    const state = machine.solve(freeAt(s), guess);
    const short = s - here.s < 1.5 * FINE;
    if (state && (short ? state.miss < 0.01 : beyondDoubt(machine, here.state, guess, state))) {
      step = trail.length === 1 && succeeded ? LONGEST : Math.min(LONGEST, succeeded ? 2 * step : step);
      succeeded = true;
      trail.push({ s, state });
    } else if (s - here.s > 1.5 * finest) {
      [step, succeeded] = [(s - here.s) / 2, false];
    } else {
      const landing = hop(machine, behind(FOOTING), here, length, freeAt);
      if (!landing) break;
      step = landing.s - here.s;
      trail.push(landing);
    }
  }
  const reached = trail.at(-1).s >= length;
  // A root that blocks the way by running off to infinity has few digits left by then.
  while (!reached && trail.length > 1 && trail.at(-1).state.bearings.flat().some(isFarOff)) trail.pop();
  const { state } = trail.at(-1);
  const delicate = !reached || state.rivals.some((ways, k) => closest(ways) < 1e-5 || merged(trail, k));
  return { state: delicate ? { ...state, footing: behind(FOOTING).state } : state, reached };
}

export const closest = (rivals) => (rivals.length ? norm(rivals[0]) : Infinity);

const isFarOff = (bearing) => Math.cos(bearing) < 1e-4;

const merged = (trail, k) => trail.at(-1).state.rivals[k].length < trail[0].state.rivals[k].length;

function predicted(before, here, s) {
  const ratio = here.s > before.s ? (s - here.s) / (here.s - before.s) : 0;
  return here.state.bearings.map((now, k) => plusTimes(now, ratio, offset(before.state.bearings[k], now)));
}

function beyondDoubt(machine, before, guess, after) {
  return machine.stages.every((stage, k) => {
    if (stage.unique) return true;
    const miss = norm(offset(guess[k], after.bearings[k]));
    // Newton's method shows no rivals, so there the prediction alone must be good.
    if (!stage.forms.length) return miss < 1e-9 + Math.min(0.01, 0.2 * norm(offset(before.bearings[k], guess[k])));
    if (miss > Math.min(0.05, closest(before.rivals[k]) / 4, closest(after.rivals[k]) / 4)) return false;
    // From afar, two roots that just miss each other look as if they crossed.
    const sides = before.rivals[k].length ? after.rivals[k].map((way) => inner(way, before.rivals[k][0])) : [];
    return !sides.length || sides.some((side) => side > 0);
  });
}

/** A state just past the obstacle that carries on from `here` without a jump. */
function hop(machine, before, here, length, freeAt) {
  for (const distance of HOPS) {
    const s = Math.min(here.s + distance, length);
    const state = machine.solve(freeAt(s), predicted(before, here, s), true);
    if (state && state.miss < 10 * distance) return { s, state };
  }
  return null;
}
