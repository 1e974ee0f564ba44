/** A seeded stream of pseudo-random numbers: a Weyl sequence through a 32-bit mixing function. */
export class Random {
  private readonly state = new Int32Array(1);

  constructor(seed: number) {
    this.state[0] = mix(seed | 0) ^ mix(Math.floor(seed / 2 ** 32) + 1);
  }

  /** Uniform in [0, 1). */
  unit(): number {
    this.state[0] += 0x61c88647;
    return (mix(this.state[0]) >>> 1) / 2 ** 31;
  }

  /** Uniform among 0 … count − 1. */
  below(count: number): number {
    return (this.unit() * count) | 0;
  }

  shuffle(values: Int32Array): void {
    for (let i = values.length - 1; i > 0; i--) {
      const other = this.below(i + 1);
      const value = values[i];
      values[i] = values[other];
      values[other] = value;
    }
  }
}

/** Scrambles 32 bits, one to one. */
export function mix(bits: number): number {
  let x = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return x ^ (x >>> 15);
}
