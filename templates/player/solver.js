// Solves a figure at given free values, on the branch nearest to a guess.
//
// A state is never changed once it is made. It has:
//   free        the inputs and the gauge's variables, those of kind `turn` as angles
//   values      every register
//   angles      for each stage, its unknowns x as atan(x / scale), so that a root may pass through infinity
//   otherRoots  for each stage, the offsets from the chosen root's angles to the other real roots', nearest first
//   miss        how far the choices were from the guess, where there was a choice

import { candidatesOf, gather, newtonRoot, passes, run, scatter } from "./interpreter.js";
import { norm } from "./linear.js";

// Root angles closer than this are one root, found twice.
const SAME_ROOT = 1e-7;
// Polishing that moves a root's angles farther has run to another root.
const LONGEST_POLISH = 1e-4;
const MOST_BRANCHES = 64;
const MOST_VISITS = 4000;

/** The shortest way from one root's angles to another's. */
export const offset = (from, to) => to.map((x, i) => x - from[i] - Math.PI * Math.round((x - from[i]) / Math.PI));

/** Runs the program. It holds no state but a count of its `work`. */
export class Solver {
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
    const angles = this.stages.map((stage, k) => this.rootAngles(k, stage.start));
    const solved = this.solve(free, angles);
    return { ...this.impose(free, angles), otherRoots: solved?.otherRoots ?? angles.map(() => []) };
  }

  /** A root of stage `k` as angles. `rootAt` is the inverse. */
  rootAngles(k, root) {
    return root.map((x, i) => Math.atan((x ?? NaN) / this.scales[k][i]));
  }

  rootAt(k, rootAngles) {
    return rootAngles.map((angle, i) => Math.tan(angle) * this.scales[k][i]);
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
  impose(free, angles) {
    const values = this.registersFor(free);
    this.stages.forEach((stage, k) => {
      run(stage.prepare, values);
      scatter(stage.unknowns, this.rootAt(k, angles[k]), values);
      run(stage.verify, values);
    });
    run(this.program.finish, values);
    return { free, values, angles, otherRoots: angles.map(() => []), miss: 0 };
  }

  /**
   * The state with the roots nearest to the guesses, or null if one of those fails a check.
   * If `lenient`, the nearest root that passes is taken instead.
   */
  solve(free, guesses, lenient = false) {
    const state = { free, values: this.registersFor(free), angles: [], otherRoots: [], miss: 0 };
    this.work++;
    for (let k = 0; k < this.stages.length; k++) {
      const options = this.options(k, guesses[k], state.values);
      const reach = lenient ? Infinity : options[0]?.miss + SAME_ROOT;
      const chosen = options.find(({ root, miss }) => miss <= reach && this.admits(k, root, state.values));
      if (!chosen) return null;
      const others = [];
      for (const option of options) if (option !== chosen) others.push(offset(chosen.rootAngles, option.rootAngles));
      state.otherRoots.push(others.filter((way) => norm(way) > SAME_ROOT).sort((a, b) => norm(a) - norm(b)));
      const { newton, unknowns, unique } = this.stages[k];
      state.angles.push(newton ? this.rootAngles(k, gather(unknowns, state.values)) : chosen.rootAngles);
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
    if (stage.triangularSets.length) roots = candidatesOf(stage, values);
    else if (stage.newton) roots = [newtonRoot(stage, this.rootAt(k, guess), values, this.program.size)];
    const described = roots.filter(Boolean).map((root) => {
      const rootAngles = this.rootAngles(k, root);
      return { root, rootAngles, miss: norm(offset(guess, rootAngles)) };
    });
    return described.sort((a, b) => a.miss - b.miss);
  }

  /** Writes the root into `values`, and says whether the stage's conditions hold there. */
  admits(k, root, values) {
    const stage = this.stages[k];
    const polished =
      stage.newton && stage.triangularSets.length ? newtonRoot(stage, root, values, this.program.size) : null;
    // From a root that is no solution, Newton's method would run to another's.
    const stayed = polished && norm(offset(this.rootAngles(k, root), this.rootAngles(k, polished))) < LONGEST_POLISH;
    scatter(stage.unknowns, stayed ? polished : root, values);
    run(stage.verify, values);
    return passes(stage.check, values);
  }

  /** The configurations with the same free values, in a steady order. A stage solved by Newton keeps its root. */
  branches({ free, angles: near }) {
    const values = this.registersFor(free);
    const found = [];
    let visits = 0;
    const descend = (angles) => {
      const k = angles.length;
      if (k === this.stages.length) {
        found.push(this.solve(free, angles));
        return;
      }
      const options = this.options(k, near[k], values);
      const firstOfItsKind = (option, i) =>
        options.slice(0, i).every((other) => norm(offset(other.rootAngles, option.rootAngles)) > SAME_ROOT);
      for (const { root, rootAngles } of options.filter(firstOfItsKind).sort(byPlace)) {
        if (found.length >= MOST_BRANCHES || visits++ > MOST_VISITS) return;
        if (this.admits(k, root, values)) descend([...angles, rootAngles]);
      }
    };
    descend([]);
    return found.filter(Boolean);
  }
}

const byPlace = (a, b) => a.rootAngles.map((x, i) => b.rootAngles[i] - x).find((gap) => Math.abs(gap) > SAME_ROOT) ?? 0;
