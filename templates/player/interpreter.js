// The interpreter of a compiled figure. pipeline/export/player/program.py describes the data.

import {
  ABS,
  ADD,
  ATAN2,
  COS,
  DIV,
  EXP,
  INSTRUCTION_SIZE,
  LOG,
  MUL,
  PIECEWISE,
  POW,
  SETTLED_STEP,
  SQRT,
  SUB,
} from "./constants.js";
import { combinedSize } from "./combinations.js";
import { norm, solveLinear } from "./linear.js";
import { realRoots } from "./roots.js";

export const DEGREE = Math.PI / 180;
const NEWTON_STEPS = 8;

/** The piecewise functions of space by name, which only its pages fill in. */
export const spatialSizes = {};
const piecewiseValue = (call, values) =>
  call.rings ? combinedSize(call, values) : spatialSizes[call.name](gather(call.registers, values));

/** Runs the code on the registers in `values`. An operation with no result gives NaN. */
export function run(code, values) {
  for (let i = 0; i < code.length; i += INSTRUCTION_SIZE) {
    const a = values[code[i + 2]];
    const b = values[code[i + 3]];
    let result;
    switch (code[i]) {
      case MUL:
        result = a * b;
        break;
      case ADD:
        result = a + b;
        break;
      case SUB:
        result = a - b;
        break;
      case DIV:
        result = b ? a / b : NaN;
        break;
      case SQRT:
        result = Math.sqrt(a);
        break;
      case ABS:
        result = Math.abs(a);
        break;
      case COS:
        result = Math.cos(a * DEGREE);
        break;
      case PIECEWISE:
        result = piecewiseValue(code[i + 2], values);
        break;
      case ATAN2:
        result = Math.atan2(Math.abs(a), b) / DEGREE;
        break;
      case EXP:
        result = Math.exp(a);
        break;
      case LOG:
        result = a ? Math.log(a) : NaN;
        break;
      case POW:
        result = a < 0 ? -((-a) ** b) : a ** b;
        break;
    }
    values[code[i + 1]] = result;
  }
}

export const gather = (registers, values) => registers.map((at) => values[at]);

export function scatter(registers, numbers, values) {
  registers.forEach((at, i) => (values[at] = numbers[i]));
}

/** The registers whose square roots the code takes. */
export const radicands = (code) => code.filter((_, i) => i % INSTRUCTION_SIZE === 2 && code[i - 2] === SQRT);

/** Whether a formula holds, given whether each of its atoms does. */
export function isTrue(formula, isAtomTrue) {
  if (formula.all) return formula.all.every((part) => isTrue(part, isAtomTrue));
  return formula.some ? formula.some.some((part) => isTrue(part, isAtomTrue)) : isAtomTrue(formula);
}

export const atomsOf = (formula) => (formula.all ?? formula.some)?.flatMap(atomsOf) ?? [formula];

/** Whether `value relation 0`, where anything within `noise` counts as zero. A NaN fails every test. */
export function compares(value, relation, noise) {
  switch (relation) {
    case "=":
      return Math.abs(value) <= noise;
    case "!=":
      return Math.abs(value) > noise;
    case ">":
      return value > noise;
    case "<":
      return value < -noise;
    case ">=":
      return value >= -noise;
    default:
      return value <= noise;
  }
}

export const passes = (check, values) =>
  isTrue(check, (atom) => compares(values[atom.value], atom.relation, atom.tolerance * values[atom.magnitude]));

/** The real roots of all the stage's triangular sets, each as the values of its unknowns. */
export function candidatesOf(stage, values) {
  const found = [];
  const descend = (rows, position) => {
    const row = rows[position];
    if (!row) {
      found.push(gather(stage.unknowns, values));
      return;
    }
    run(row.code, values);
    for (const root of realRoots(gather(row.coefficients, values))) {
      values[row.unknown] = root;
      descend(rows, position + 1);
    }
  };
  for (const rows of stage.triangularSets) descend(rows, 0);
  return found;
}

/** Where Newton's method settles from `start`, or null. `size` is a typical length. */
export function newtonRoot({ unknowns, newton }, start, values, size) {
  let place = start;
  for (let round = 0; round < NEWTON_STEPS; round++) {
    scatter(unknowns, place, values);
    run(newton.code, values);
    const move = solveLinear(
      newton.jacobian.map((row) => gather(row, values)),
      gather(newton.residuals, values),
    );
    place = place.map((x, i) => x - move[i]);
    if (norm(move) <= SETTLED_STEP * (size + norm(place))) return place.every(Number.isFinite) ? place : null;
  }
  return null;
}
