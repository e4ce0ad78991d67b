// One parameter does not always cover the curve that a point is on. On a general curve it is a coordinate, which turns
// back at each fold; on a polygon each side has its own. These functions carry a point from one chart to the next.

import { closest } from "./continuation.js";
import { candidatesOf, gather, run } from "./interpreter.js";
import { inner, norm, plusTimes, replaced } from "./linear.js";
import { offset } from "./solver.js";

// Between root angles.
const AT_A_FOLD = 0.02;
const AT_A_CORNER = 0.005;
const PAST_THE_CORNER = 0.006;
// In points: how far apart the places are at which a side is tried. There are at most so many on a whole polygon.
const SIDE_SPACING = 15;
const MOST_SIDE_PLACES = 400;
// The step of a finite difference in a stage's input.
const INPUT_PROBE = 1e-4;

/** If a state is at a fold in one of the `stages`, the state on the root that meets its own there. */
export function roundFold(solver, state, stages) {
  const k = stages.find((each) => solver.stages[each].input === null && closest(state.otherRoots[each]) < AT_A_FOLD);
  if (k === undefined) return null;
  return solver.solve(state.free, replaced(state.angles, k, plusTimes(state.angles[k], 1, state.otherRoots[k][0])));
}

/** The states just beside this one, on every side of a corner that it is at in one of the `stages`. */
export function roundCorner(solver, state, stages) {
  return stages
    .filter((k) => hasSides(solver.stages[k]))
    .flatMap((k) =>
      chartsThrough(solver, state, k).flatMap(({ input, anglesAt }) =>
        [input - PAST_THE_CORNER, input + PAST_THE_CORNER].map((x) =>
          solver.solve(replaced(state.free, solver.stages[k].input, x), replaced(state.angles, k, anglesAt(x))),
        ),
      ),
    )
    .filter(Boolean);
}

/**
 * States all round the polygon that a point is on in one of the `stages`, with all else as it is.
 * `missesAt` gives a state's offset on the page from a place near the polygon.
 */
export function statesAround(solver, state, stages, missesAt) {
  const k = stages.find((each) => hasSides(solver.stages[each]));
  if (k === undefined) return [];
  const stage = solver.stages[k];
  const count = Math.ceil(MOST_SIDE_PLACES / 2 / stage.triangularSets.length);
  return stage.triangularSets.flatMap((rows) => {
    const rootAt = chartOf(solver, state, k, rows);
    const given = (x) => [
      replaced(state.free, stage.input, x),
      replaced(state.angles, k, solver.rootAngles(k, rootAt(x))),
    ];
    const [input, speed] = nearestInput((x) => missesAt(solver.impose(...given(x))), state.free[stage.input]);
    const inputs = Array.from({ length: 2 * count + 1 }, (_, i) => input + ((i - count) * SIDE_SPACING) / speed);
    return inputs.map((x) => solver.solve(...given(x))).filter(Boolean);
  });
}

/** The function from the input of stage `k` to its unknowns, by one of its triangular sets. */
function chartOf(solver, state, k, rows) {
  const stage = solver.stages[k];
  const values = state.values.slice();
  return (x) => {
    solver.setFree(stage.input, x, values);
    run(stage.prepare, values);
    return candidatesOf({ ...stage, triangularSets: [rows] }, values)[0] ?? stage.unknowns.map(() => NaN);
  };
}

/** The input at which an offset is least, and how fast it changes there. */
function nearestInput(offsetAt, input) {
  let stride;
  for (let round = 0; round < 5; round++) {
    const here = offsetAt(input);
    stride = plusTimes(offsetAt(input + INPUT_PROBE), -1, here);
    input -= (INPUT_PROBE * inner(stride, here)) / inner(stride, stride);
  }
  return [input, norm(stride) / INPUT_PROBE];
}

export const hasSides = (stage) => stage.input !== null && stage.triangularSets.length > 1;

/** The state's free values, with each point on a polygon measured along the side that it is on. */
export function recharted(solver, state) {
  const free = [...state.free];
  solver.stages.forEach((stage, k) => {
    if (hasSides(stage)) free[stage.input] = chartsThrough(solver, state, k)[0]?.input ?? free[stage.input];
  });
  return free;
}

/** The triangular sets of stage `k` that pass by the state's point, nearest first, each with its `input` there. */
function chartsThrough(solver, state, k) {
  const stage = solver.stages[k];
  const place = gather(stage.unknowns, state.values);
  const charts = stage.triangularSets.map((rows) => {
    const rootAt = chartOf(solver, state, k, rows);
    const anglesAt = (x) => solver.rootAngles(k, rootAt(x));
    const [input] = nearestInput((x) => plusTimes(rootAt(x), -1, place), state.free[stage.input]);
    return { input, anglesAt, gap: norm(offset(anglesAt(input), state.angles[k])) };
  });
  return charts.filter(({ gap }) => gap < AT_A_CORNER).sort((a, b) => a.gap - b.gap);
}
