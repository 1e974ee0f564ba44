import { createHash } from "node:crypto";
import { expect, it } from "vitest";
import { everyday, families, usualSize } from "../../bench/everyday/families.js";

it("the everyday families keep their instances, on which tests and published figures depend", () => {
  const cases = families.map((family) => everyday(family, usualSize(family), 1));
  expect(cases).toHaveLength(40);
  expect(createHash("sha256").update(JSON.stringify(cases)).digest("hex").slice(0, 16)).toBe("e113e4901a0e1e71");
});
