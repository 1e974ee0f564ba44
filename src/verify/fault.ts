/** Reports one thing that is wrong with a result, and its place there. */
export type Fault = (place: string, message: string) => void;
