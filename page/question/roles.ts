/** A first guess at what each file is for, from whole words of its name and from its columns. Where that is open, the user is asked. */

import { OPTIONS } from "./fields.js";
import { nameOf, type Role, SIDE_ROLES, type SideRole, type Source, traitsOf } from "./question.js";

export const ROLE_LABELS = {
  input: "The main file",
  part: "A part of the folder",
  ...Object.fromEntries(SIDE_ROLES.map((role) => [role, OPTIONS.get(role)?.label])),
  start: "An earlier plan to start from",
  unused: "Not used",
  undecided: "Please choose…",
} as Readonly<Record<Role, string>>;

/** What the tables of a folder hold. */
export const PART_LABELS: Readonly<Record<string, string>> = {
  items: "What to pack or to cover",
  sets: "What to choose from",
  covers: "What covers what",
  knapsacks: ROLE_LABELS.knapsacks,
  clusters: ROLE_LABELS.clusters,
  constraints: ROLE_LABELS.constraints,
  settings: "Settings",
};

const WORDS: Readonly<Partial<Record<SideRole, RegExp>>> = {
  existing: /^(existing|built|open|current)$/,
  sites: /^(sites?|candidates?|facilities|costs)$/,
  knapsacks: /^(knapsacks|vans|trucks|lorries|vehicles|fleet|holds|bins|budgets|funds|runners)$/,
  clusters: /^(clusters)$/,
  constraints: /^(constraints)$/,
  charges: /^(charges|tariffs?)$/,
};

function rolesByName(source: Source): Role[] {
  const { file, settings } = source;
  const name = settings.sheet || file.path.replace(/^.*\/|\.\w+$/g, "");
  const words = name
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .split(/\P{L}+/u);
  // With positions, these are more likely sites.
  const { hasCapacities, hasCharges, hasPositions, hasTerms } = traitsOf(source);
  if (hasTerms) return ["constraints"];
  if (hasCapacities && hasCharges && hasPositions) return ["knapsacks"];
  if (hasCapacities && !hasPositions && words.some((word) => /^(depots|regions|warehouses)$/.test(word)))
    return ["clusters"];
  if (hasCapacities && hasCharges && !words.includes("clusters")) return ["knapsacks"];
  return SIDE_ROLES.filter((role) => words.some((word) => WORDS[role]?.test(word)));
}

/** How much a file looks like the main one. */
function standingOf(source: Source): number {
  const { kind, saysWhatCovers, hasPositions, hasProfits, hasCosts, hasCapacities, hasTerms } = traitsOf(source);
  if (kind !== "table") return kind === "whole" ? 5 : -Infinity;
  const isNamedAsSide = rolesByName(source).length > 0;
  if (hasTerms || (hasCapacities && isNamedAsSide) || rolesByName(source).includes("charges")) return -2;
  if (saysWhatCovers) return 4;
  if (traitsOf(source).hasSiteCapacities && !traitsOf(source).namesProfits) return -1;
  // Any further numbers in a table of vehicles could be taken for a worth.
  if (traitsOf(source).hasPayloads && !traitsOf(source).namesProfits) return -1;
  if (hasProfits) return hasPositions ? 3 : 2;
  return isNamedAsSide || hasCapacities ? -1 : hasPositions || hasCosts ? 1 : 0;
}

/** The role that a file suggests beside this main one. A name with the words of two roles suggests neither. */
function sideRoleOf(source: Source, input: Source | undefined): Role {
  const { kind, saysWhatCovers, hasPositions, hasProfits, namesProfits, hasCosts, hasCapacities } = traitsOf(source);
  if (kind !== "table") return kind === "times" ? "sites" : kind === "plan" ? "start" : "undecided";
  const named = rolesByName(source);
  if (named.length > 0) return named.length === 1 ? named[0] : "undecided";
  const main = input && traitsOf(input);
  if (hasCapacities && !hasPositions) return "knapsacks";
  if (saysWhatCovers || !main) return "undecided";
  if (traitsOf(source).hasSiteCapacities) return "sites";
  if (main.saysWhatCovers) return namesProfits ? "items" : hasCosts ? "sites" : "undecided";
  return main.hasPositions && hasPositions && !hasProfits ? "sites" : "undecided";
}

/** Gives a role to each source that has none, or only a guessed one. A role that is taken is asked about. */
export function withGuessedRoles(sources: readonly Source[]): Source[] {
  const isOpen = ({ role, isGuessed }: Source): boolean => isGuessed || role === "undecided";
  const settled = sources.filter((source) => !isOpen(source));
  const [likeliest] = sources
    .filter((own) => isOpen(own) && standingOf(own) > -Infinity)
    .sort((a, b) => standingOf(b) - standingOf(a));
  const input = settled.find(({ role }) => role === "input" || role === "part") ?? likeliest;
  const taken = new Set(settled.map(({ role }) => role));
  return sources.map((source) => {
    if (!isOpen(source)) return source;
    const wanted = source === input ? "input" : sideRoleOf(source, input);
    // A test runner may write a report for each class.
    const role = taken.has(wanted) && traitsOf(source).kind !== "times" ? "undecided" : wanted;
    taken.add(role);
    return { ...source, role, isGuessed: role !== "undecided" };
  });
}

/** There are no candidate sites where everything is placed. A file that was taken for those by the word "costs" holds the room taken in each place, and one without a role may be named as the distances. */
export function withRoleForAssign(source: Source): Source {
  if (source.role === "undecided" && /distance/i.test(nameOf(source)))
    return { ...source, role: "distances", isGuessed: true };
  return source.isGuessed && source.role === "sites" && /costs/i.test(nameOf(source))
    ? { ...source, role: "costs" }
    : source;
}
