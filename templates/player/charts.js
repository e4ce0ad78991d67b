// One parameter does not always cover the curve that a point is on. On a general curve it is a coordinate, which turns
// back at each fold; on a polygon each side has its own. These functions carry a point from one chart to the next.

import { candidatesOf, gather, run } from "./code.js";
import { closest } from "./follow.js";
import { inner, norm, plusTimes, replaced } from "./linear.js";
import { offset } from "./machine.js";

// Between bearings.
const AT_A_FOLD = 0.02;
const AT_A_CORNER = 0.005;
const PAST_THE_CORNER = 0.006;

/** If a state is at a fold in one of the `stages`, the state on the root that meets its own there. */
export function roundFold(machine, state, stages) {
  const k = stages.find((each) => machine.stages[each].input === null && closest(state.rivals[each]) < AT_A_FOLD);
  if (k === undefined) return null;
  return machine.solve(state.free, replaced(state.bearings, k, plusTimes(state.bearings[k], 1, state.rivals[k][0])));
}

/** The states just beside this one, on every side of a corner that it is at in one of the `stages`. */
export function roundCorner(machine, state, stages) {
  return stages
    .filter((k) => hasSides(machine.stages[k]))
    .flatMap((k) =>
      chartsThrough(machine, state, k).flatMap(({ input, bearingAt }) =>
        [input - PAST_THE_CORNER, input + PAST_THE_CORNER].map((x) =>
          machine.solve(replaced(state.free, machine.stages[k].input, x), replaced(state.bearings, k, bearingAt(x))),
        ),
      ),
    )
    .filter(Boolean);
}

export const hasSides = (stage) => stage.input !== null && stage.forms.length > 1;

/** The state's free values, with each point on a polygon measured along the side that it is on. */
export function recharted(machine, state) {
  const free = [...state.free];
  machine.stages.forEach((stage, k) => {
    if (hasSides(stage)) free[stage.input] = chartsThrough(machine, state, k)[0]?.input ?? free[stage.input];
  });
  return free;
}

/** The forms of stage `k` that pass by the state's point, nearest first, each with the `input` at which it does. */
function chartsThrough(machine, state, k) {
  const stage = machine.stages[k];
  const place = gather(stage.unknowns, state.values);
  const values = state.values.slice();
  const charts = stage.forms.map((rows) => {
    const rootAt = (x) => {
      machine.setFree(stage.input, x, values);
      run(stage.prepare, values);
      return candidatesOf({ ...stage, forms: [rows] }, values)[0] ?? place.map(() => NaN);
    };
    const bearingAt = (x) => machine.bearing(k, rootAt(x));
    let input = state.free[stage.input];
    for (let round = 0; round < 5; round++) {
      const here = rootAt(input);
      const stride = plusTimes(rootAt(input + 1e-4), -1, here);
      input += (1e-4 * inner(stride, plusTimes(place, -1, here))) / inner(stride, stride);
    }
    return { input, bearingAt, gap: norm(offset(bearingAt(input), state.bearings[k])) };
  });
  return charts.filter(({ gap }) => gap < AT_A_CORNER).sort((a, b) => a.gap - b.gap);
}
