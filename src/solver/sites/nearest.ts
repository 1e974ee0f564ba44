/** The goal of `nearest`, with or without capacities. */

import { leastRadius } from "../../algorithms/assignment/siting/radius.js";
import { findSites } from "../../algorithms/assignment/siting/strategy.js";
import { minus, nearestNumber, ZERO_DECIMAL } from "../../base/decimal-sum.js";
import { exactDistance, type Located } from "../../model/distances.js";
import type { NearestPlan, NearestResult } from "../../model/result.js";
import { asNearest, hasSiteCapacities } from "../../model/service.js";
import { tiesOf, withFollowers } from "../../model/together.js";
import type { AnyGoal } from "../goal.js";
import { type NearestOptions, nearestGoal } from "../nearest/goal.js";
import { nearestPlanOf } from "../nearest/result.js";
import type { Name } from "../plan.js";
import { siteGoal } from "./goal.js";

export function nearestGoalWithCapacities(checked: Located, options: NearestOptions): AnyGoal<NearestResult<Name>> {
  const { measure = "total" } = options;
  const plain = nearestGoal({ ...checked, sites: undefined }, options);
  if (!hasSiteCapacities(checked)) return plain;
  return siteGoal<NearestResult<Name>, NearestPlan<Name>>(
    {
      checked,
      aim: { seeks: measure },
      plain,
      assignmentOf: ({ assignment }) => withFollowers(tiesOf(checked), assignment),
      figureOf: ({ exact }) => minus(ZERO_DECIMAL, exact),
      resultOf: (fields, lowerBound) => ({ ...fields, goal: "nearest", measure, lowerBound }),
      planOf(assignment, service) {
        const trips = asNearest(checked, service);
        return nearestPlanOf(
          checked,
          measure,
          assignment,
          trips,
          nearestNumber(exactDistance(checked, trips, measure)),
        );
      },
    },
    options,
    measure === "total" ? findSites : leastRadius,
  );
}
