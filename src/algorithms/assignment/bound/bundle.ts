/**
 * A model of a concave function by some of its subgradients, for the proximal bundle method (Kiwiel, 1990).
 *
 * Each element is a plane that lies above the function, by its `error` at the centre. The best step of the model, less a penalty on its length,
 * goes along a convex combination of the subgradients. Its weights α minimise (t / 2) |Σ α g|² + Σ α × error, where t is the proximity.
 * Element 0 is an aggregate of those that had to make room.
 */

/** The weights are improved by at most this many exchanges between two elements, for each element. */
const EXCHANGES_PER_ELEMENT = 4;
const PRECISION = 0.01;

export class Bundle {
  size = 0;
  readonly weight: Float64Array;
  readonly error: Float64Array;
  /** By coordinate: the weighted sum of the subgradients. */
  readonly direction: Float64Array;
  /** By coordinate: its factor in all products. It is 0 while the coordinate cannot move. */
  readonly metric: Float64Array;
  /** By element × `dimension` + coordinate. */
  private readonly subgradients: Float64Array;
  /** By element × `capacity` + element: the product of their subgradients. */
  private readonly gram: Float64Array;
  private readonly slope: Float64Array;
  private dimension = 0;

  constructor(
    readonly capacity: number,
    maxDimension: number,
  ) {
    this.weight = new Float64Array(capacity);
    this.error = new Float64Array(capacity);
    this.slope = new Float64Array(capacity);
    this.gram = new Float64Array(capacity * capacity);
    this.direction = new Float64Array(maxDimension);
    this.metric = new Float64Array(maxDimension);
    this.subgradients = new Float64Array(capacity * maxDimension);
  }

  clear(dimension: number): void {
    this.dimension = dimension;
    this.size = 0;
    this.weight.fill(0);
  }

  /** Gives an element its subgradient. Its weight must be 0, unless it is the only one. */
  set(element: number, values: Float64Array, error: number): void {
    const { subgradients, dimension, metric, gram, capacity, direction } = this;
    const first = element * dimension;
    this.size = Math.max(this.size, element + 1);
    this.error[element] = error;
    // The direction is free to serve as scratch space, until the next solve.
    for (let at = 0; at < dimension; at++) {
      subgradients[first + at] = values[at];
      direction[at] = metric[at] * subgradients[first + at];
    }
    for (let other = 0; other < this.size; other++)
      gram[element * capacity + other] = gram[other * capacity + element] = this.#product(other, direction);
  }

  #product(element: number, vector: Float64Array): number {
    const { subgradients, dimension } = this;
    let total = 0;
    for (let at = 0, from = element * dimension; at < dimension; at++, from++) total += subgradients[from] * vector[at];
    return total;
  }

  setMetric(coordinate: number, factor: number): void {
    const { subgradients, dimension, gram, capacity, size } = this;
    const change = factor - this.metric[coordinate];
    this.metric[coordinate] = factor;
    for (let a = 0; a < size; a++) {
      const own = change * subgradients[a * dimension + coordinate];
      for (let b = 0; b < size && own !== 0; b++)
        gram[a * capacity + b] += own * subgradients[b * dimension + coordinate];
    }
  }

  /** The squared length of an element's subgradient. */
  normOf(element: number): number {
    return this.gram[element * this.capacity + element];
  }

  /** The element besides the aggregate that has the least weight, and of those the largest error. */
  lightest(): number {
    const { weight, error } = this;
    let found = 1;
    for (let at = 2; at < this.size; at++)
      if (weight[at] < weight[found] || (weight[at] === weight[found] && error[at] > error[found])) found = at;
    return found;
  }

  /** Folds an element into the aggregate, and returns its share of that. The element is then free. */
  fold(element: number): number {
    const { weight, error, subgradients, dimension, gram, capacity } = this;
    if (weight[element] === 0) return 0;
    const share = weight[element] / (weight[0] + weight[element]);
    for (let at = 0; at < dimension; at++)
      subgradients[at] += share * (subgradients[element * dimension + at] - subgradients[at]);
    const norm =
      (1 - share) ** 2 * gram[0] + 2 * share * (1 - share) * gram[element] + share * share * this.normOf(element);
    for (let other = 1; other < this.size; other++)
      gram[other] = gram[other * capacity] = (1 - share) * gram[other] + share * gram[element * capacity + other];
    gram[0] = norm;
    error[0] += share * (error[element] - error[0]);
    weight[0] += weight[element];
    weight[element] = 0;
    return share;
  }

  /** Finds the weights and the direction for a proximity. Returns the work done. */
  solve(proximity: number): number {
    const { weight, error, slope, gram, capacity, size, direction, dimension, subgradients } = this;
    for (let a = 0; a < size; a++) {
      let product = 0;
      for (let b = 0; b < size; b++) product += gram[a * capacity + b] * weight[b];
      slope[a] = proximity * product + error[a];
    }
    let exchanges = 0;
    while (exchanges < EXCHANGES_PER_ELEMENT * size && this.#exchange(proximity)) exchanges++;
    direction.fill(0, 0, dimension);
    let used = 0;
    for (let a = 0; a < size; a++) {
      const share = weight[a];
      if (share === 0) continue;
      for (let at = 0, from = a * dimension; at < dimension; at++, from++) direction[at] += share * subgradients[from];
      used++;
    }
    return size * size + 5 * size * exchanges + used * dimension;
  }

  /** Moves weight from the element with the steepest slope to that with the gentlest. Returns false if that would gain too little. */
  #exchange(proximity: number): boolean {
    const { weight, slope, gram, capacity, size } = this;
    let giver = -1;
    let taker = 0;
    for (let a = 0; a < size; a++) {
      if (slope[a] < slope[taker]) taker = a;
      if (weight[a] > 0 && (giver < 0 || slope[a] > slope[giver])) giver = a;
    }
    const difference = slope[giver] - slope[taker];
    if (!(difference > PRECISION * slope[giver])) return false;
    const [from, to] = [giver * capacity, taker * capacity];
    const curvature = proximity * (gram[from + giver] - 2 * gram[from + taker] + gram[to + taker]);
    const moved = curvature > 0 ? Math.min(weight[giver], difference / curvature) : weight[giver];
    weight[giver] -= moved;
    weight[taker] += moved;
    for (let a = 0; a < size; a++) slope[a] += proximity * moved * (gram[to + a] - gram[from + a]);
    return true;
  }

  /** The weighted sum of the errors. */
  get meanError(): number {
    let total = 0;
    for (let a = 0; a < this.size; a++) total += this.weight[a] * this.error[a];
    return total;
  }

  /** Measures the errors from a new centre, which lies a step away and is higher by `rise`. */
  moveCentre(step: Float64Array, rise: number): void {
    for (let a = 0; a < this.size; a++) this.error[a] = Math.max(0, this.error[a] + this.#product(a, step) - rise);
  }
}
