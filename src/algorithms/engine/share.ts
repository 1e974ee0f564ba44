/** The scale on which a method's prior share of the work is given. */
export const SHARE = {
  /** It runs alone. In a cold process, each further method would cost its compilation. */
  opening: Infinity,
  /** It will probably end the run, and soon. */
  decisive: 4,
  /** It is the best hope for this kind of instance. */
  leading: 2.5,
  main: 1,
  helping: 0.25,
  minor: 0.1,
  /** Just enough that it ends in time if it can. */
  token: 0.025,
} as const;
