// Solves a figure at given free values, on the branch nearest to a guess.
//
// A state is never changed once it is made. It has:
//   free      the inputs and the gauge's variables, those of kind `turn` as angles
//   values    every register
//   bearings  for each stage, its unknowns x as atan(x / scale), so that a root may pass through infinity
//   rivals    for each stage, the offsets from the chosen bearing to the other real roots, nearest first
//   miss      how far the choices were from the guess, where there was a choice

import { candidatesOf, gather, newtonRoot, passes, run, scatter } from "./code.js";
import { norm } from "./linear.js";

// Bearings closer than this are one root, found twice.
const SAME_ROOT = 1e-7;
const MOST_BRANCHES = 64;
const MOST_VISITS = 4000;

/** The shortest way from one bearing to another. */
export const offset = (from, to) => to.map((x, i) => x - from[i] - Math.PI * Math.round((x - from[i]) / Math.PI));

export class Machine {
  constructor(program) {
    this.program = program;
    this.stages = program.stages;
    // A plain array is much cheaper to copy than a typed one.
    this.blank = Array.from({ length: program.registers }, () => NaN);
    // How often `solve` has run, which is what budgets are counted in.
    this.work = 0;
    for (const [at, value] of program.constants) this.blank[at] = value ?? NaN;
    this.scales = this.stages.map((stage) => stage.start.map((x) => Math.abs(x) + 2 * program.size));
  }

  /** The configuration that the page was written with. */
  start(free = this.program.free.map((variable) => variable.start)) {
    const bearings = this.stages.map((stage, k) => this.bearing(k, stage.start));
    const solved = this.solve(free, bearings);
    return { ...this.impose(free, bearings), rivals: solved?.rivals ?? bearings.map(() => []) };
  }

  bearing(k, root) {
    return root.map((x, i) => Math.atan((x ?? NaN) / this.scales[k][i]));
  }

  rootAt(k, bearing) {
    return bearing.map((angle, i) => Math.tan(angle) * this.scales[k][i]);
  }

  registersFor(free) {
    const values = this.blank.slice();
    free.forEach((value, i) => this.setFree(i, value, values));
    return values;
  }

  setFree(index, value, values) {
    const { at, kind } = this.program.free[index];
    values[at] = kind === "turn" ? Math.tan(value / 2) : value;
  }

  /** A state with unknowns that were checked elsewhere. It serves at instants where the formulas give 0/0. */
  impose(free, bearings) {
    const values = this.registersFor(free);
    this.stages.forEach((stage, k) => {
      run(stage.prepare, values);
      scatter(stage.unknowns, this.rootAt(k, bearings[k]), values);
      run(stage.verify, values);
    });
    run(this.program.finish, values);
    return { free, values, bearings, rivals: bearings.map(() => []), miss: 0 };
  }

  /** Null if the nearest root fails a check. If `lenient`, the nearest root that passes is taken instead. */
  solve(free, guesses, lenient = false) {
    const state = { free, values: this.registersFor(free), bearings: [], rivals: [], miss: 0 };
    this.work++;
    for (let k = 0; k < this.stages.length; k++) {
      const options = this.options(k, guesses[k], state.values);
      const reach = lenient ? Infinity : options[0]?.miss + SAME_ROOT;
      const chosen = options.find(({ root, miss }) => miss <= reach && this.admits(k, root, state.values));
      if (!chosen) return null;
      const others = [];
      for (const option of options) if (option !== chosen) others.push(offset(chosen.bearing, option.bearing));
      state.rivals.push(others.filter((way) => norm(way) > SAME_ROOT).sort((a, b) => norm(a) - norm(b)));
      const { newton, unknowns, unique } = this.stages[k];
      state.bearings.push(newton ? this.bearing(k, gather(unknowns, state.values)) : chosen.bearing);
      if (!unique) state.miss = Math.max(state.miss, chosen.miss);
    }
    run(this.program.finish, state.values);
    return state;
  }

  /** Prepares stage `k` and lists its real roots, nearest to the guess first. */
  options(k, guess, values) {
    const stage = this.stages[k];
    run(stage.prepare, values);
    let roots = [[]];
    if (stage.forms.length) roots = candidatesOf(stage, values);
    else if (stage.newton) roots = [newtonRoot(stage, this.rootAt(k, guess), values, this.program.size)];
    const described = roots.filter(Boolean).map((root) => {
      const bearing = this.bearing(k, root);
      return { root, bearing, miss: norm(offset(guess, bearing)) };
    });
    return described.sort((a, b) => a.miss - b.miss);
  }

  /** Writes the root into `values`, and says whether the stage's conditions hold there. */
  admits(k, root, values) {
    const stage = this.stages[k];
    const polished = stage.newton && stage.forms.length ? newtonRoot(stage, root, values, this.program.size) : null;
    // From a root that is no solution, Newton's method would run to another's.
    const stayed = polished && norm(offset(this.bearing(k, root), this.bearing(k, polished))) < 1e-4;
    scatter(stage.unknowns, stayed ? polished : root, values);
    run(stage.verify, values);
    return passes(stage.check, values);
  }

  /** The configurations with the same free values, in a steady order. A stage without forms keeps its root. */
  branches({ free, bearings: near }) {
    const values = this.registersFor(free);
    const found = [];
    let visits = 0;
    const descend = (bearings) => {
      const k = bearings.length;
      if (k === this.stages.length) {
        found.push(this.solve(free, bearings));
        return;
      }
      const options = this.options(k, near[k], values);
      const firstOfItsKind = (option, i) =>
        options.slice(0, i).every((other) => norm(offset(other.bearing, option.bearing)) > SAME_ROOT);
      for (const { root, bearing } of options.filter(firstOfItsKind).sort(byPlace)) {
        if (found.length >= MOST_BRANCHES || visits++ > MOST_VISITS) return;
        if (this.admits(k, root, values)) descend([...bearings, bearing]);
      }
    };
    descend([]);
    return found.filter(Boolean);
  }
}

const byPlace = (a, b) => a.bearing.map((x, i) => b.bearing[i] - x).find((gap) => Math.abs(gap) > SAME_ROOT) ?? 0;
