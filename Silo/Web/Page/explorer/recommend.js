/** @typedef {{ weights: number[] | null, limits: number[] }} Priorities Weights are null while they are the run's own. */

/**
 * The points within the limits, and the best of them by the result format's rule: the least weighted sum, with each objective
 * divided by its sum over the front.
 * @param {FrontView} front
 * @param {Priorities} priorities
 * @returns {{ allowed: boolean[], best: number | null }}
 */
export function recommend(front, { weights, limits }) {
  const allowed = front.points.map((point) => point.every((value, k) => value <= limits[k]));
  if (!weights && allowed[front.recommended]) {
    return { allowed, best: front.recommended };
  }
  const shares = front.objectives.map((objective, k) =>
    (weights?.[k] ?? objective.weight) / (front.points.reduce((sum, point) => sum + point[k], 0) || 1));
  const score = (/** @type {number[]} */ point) => point.reduce((sum, value, k) => sum + value * shares[k], 0);
  return { allowed, best: least(front.points, (point, i) => (allowed[i] ? score(point) : Infinity)) };
}

/**
 * The index of the first item with the least cost; null if every cost is infinite.
 * @template T
 * @param {T[]} items
 * @param {(item: T, index: number) => number} cost
 */
export function least(items, cost) {
  /** @type {number | null} */
  let best = null;
  let lowest = Infinity;
  for (const [index, item] of items.entries()) {
    const value = cost(item, index);
    if (value < lowest) {
      [best, lowest] = [index, value];
    }
  }
  return best;
}
