import { expect } from "vitest";
import { InputError, verify } from "../../src/index.js";

/** The message of the `InputError` that `action` must throw. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("expected an InputError");
}

/** What must hold for every result, however its run ended. `optimum` is `null` for an infeasible instance. */
export function expectSound(instance, result, optimum) {
  expect(verify(instance, JSON.parse(JSON.stringify(result))).problems).toEqual([]);
  if (optimum === null) return expect(["infeasible", "unknown"]).toContain(result.status);
  expect(result.status).not.toBe("infeasible");
  expect(result.upperBound).toBeGreaterThanOrEqual(optimum);
  expect(result.certificate.bound).toBeGreaterThanOrEqual(optimum);
  expect(result.value).toBeLessThanOrEqual(optimum);
  if (result.status === "optimal") expect(result.value).toBe(optimum);
  expect(result.value).toBeGreaterThanOrEqual((result.guarantee ?? 0) * optimum * (1 - 1e-9));
}

/** The same for `cheapest`. */
export function expectSoundCost(instance, result, least) {
  expect(verify(instance, JSON.parse(JSON.stringify(result))).problems).toEqual([]);
  if (least === null) return expect(["infeasible", "unknown"]).toContain(result.status);
  expect(result.status).not.toBe("infeasible");
  expect(result.lowerBound).toBeLessThanOrEqual(least);
  expect(result.certificate.bound).toBeLessThanOrEqual(least);
  if (result.status !== "unknown") expect(result.cost).toBeGreaterThanOrEqual(least);
  if (result.status === "optimal") expect(result.cost).toBe(least);
}

/** The same for `nearest`. */
export function expectSoundDistance(instance, result, least) {
  expect(verify(instance, JSON.parse(JSON.stringify(result))).problems).toEqual([]);
  if (least === null) return expect(["infeasible", "unknown"]).toContain(result.status);
  expect(result.status).not.toBe("infeasible");
  expect(Math.max(result.lowerBound, result.certificate.bound)).toBeLessThanOrEqual(least);
  if (result.status === "optimal") expect(result.distance).toBe(least);
}

export const withoutStats = ({ stats: _, ...rest }) => rest;
