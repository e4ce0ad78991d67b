// Small dense linear algebra. A matrix is an array of rows.

// The multipliers have settled once a sweep moves no limit by more.
const SETTLED_SWEEP = 1e-6;

export function inner(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const norm = (a) => Math.sqrt(inner(a, a));
export const plusTimes = (a, factor, b) => a.map((x, i) => x + factor * b[i]);
export const applied = (matrix, a) => matrix.map((row) => inner(row, a));
export const transposed = (matrix) => matrix[0].map((_, j) => matrix.map((row) => row[j]));
export const replaced = (list, index, value) => list.map((old, i) => (i === index ? value : old));
export const clamp = (x, low, high) => Math.min(Math.max(x, low), high);

/** Gaussian elimination with row pivoting. A singular matrix gives values that are not finite. */
export function solveLinear(matrix, side) {
  const rows = matrix.map((row, i) => [...row, side[i]]);
  for (let k = 0; k < rows.length; k++) {
    for (let i = k + 1; i < rows.length; i++) {
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    }
    for (let i = 0; i < rows.length; i++) {
      if (i !== k) rows[i] = plusTimes(rows[i], -rows[i][k] / rows[k][k], rows[k]);
    }
  }
  return rows.map((row, i) => row.at(-1) / row[i]);
}

/** The least of ½ xᵀHx + gᵀx where each `normal`·x ≥ `least`, by Hildreth's ascent on the multipliers. */
export function constrainedMinimum(hessian, gradient, limits) {
  let x = solveLinear(hessian, gradient).map((value) => -value);
  const pushes = limits.map(({ normal }) => solveLinear(hessian, normal));
  const multipliers = limits.map(() => 0);
  for (let sweep = 0, largest = 1; sweep < 200 && largest > SETTLED_SWEEP; sweep++) {
    largest = 0;
    limits.forEach(({ normal, least }, k) => {
      const response = inner(normal, pushes[k]);
      const change = Math.max(-multipliers[k], (least - inner(normal, x)) / response);
      multipliers[k] += change;
      x = plusTimes(x, change, pushes[k]);
      largest = Math.max(largest, Math.abs(change * response));
    });
  }
  return x;
}
