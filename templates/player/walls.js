// The edge of the allowed region. Where a move is blocked, some quantity of the program has just run down to zero;
// a drag then treats that quantity as a wall, and slides along it.

import { atomsOf, radicands } from "./code.js";
import { closest } from "./follow.js";

const COLLAPSED = 0.02;

/** Every quantity that could end a branch, earliest stage first. `at(state)` is its value. */
export function possibleWalls(machine) {
  return machine.stages.flatMap((stage, k) => {
    const orders = atomsOf(stage.check).filter((atom) => atom.relation !== "=");
    const clearOfZero = ({ value, magnitude }, { values }) => Math.abs(values[value]) > 1e-9 * values[magnitude];
    return [
      ...orders.map((atom) => ({ at: (state) => (clearOfZero(atom, state) ? state.values[atom.value] : 0) })),
      // Two roots meet and turn complex.
      { fold: k, at: (state) => closest(state.rivals[k]) ** 2 },
      ...radicands([...stage.prepare, ...stage.verify]).map((at) => ({ at: (state) => state.values[at] })),
      // A root runs off to infinity.
      ...stage.unknowns.map((_, i) => ({ at: (state) => Math.cos(state.bearings[k][i]) })),
    ];
  });
}

/** Those of the walls that were all but reached on the way from `start` to `stop`. */
export const wallsMet = (walls, start, stop) =>
  walls.filter((wall) => Number.isFinite(wall.at(start)) && Math.abs(wall.at(stop) / wall.at(start)) < COLLAPSED);
