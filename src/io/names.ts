/** The words that a table's headers, its file name and its shape give for `names`. A word that is not certain is left out. */

import type { Names } from "../model/instance.js";
import type { Draft, Sourced } from "./draft.js";
import { plainHeader } from "./tables/headers.js";
import { splitHeader } from "./tables/units.js";

/** A row under one of these may stand for a whole street, so only the header of the ids can tell that it is one person. */
const PEOPLE = "customer household patient pupil resident respondent student voter";
const THINGS = `ambulance antenna area bag barrel bin block box branch budget camera candidate cargo carton centre center channel city
clinic community container county crate deck depot destination district employee facility feature flavor flavour fund hold hospital hub
job load location lorry machine mast neighborhood neighbourhood option order origin package pallet parcel place player point postcode
product programme project region runner school sensor server settlement ship shipment shop site species station stop store suite task
test tower town tract trailer truck van vehicle village wagon ward warehouse zone`;

function pluralOf(noun: string): string {
  if (noun === "species") return noun;
  return /(x|ch|cargo)$/.test(noun) ? `${noun}es` : `${noun.replace(/([^aeiou])y$/, "$1ie")}s`;
}

/** The plural of each noun, by its singular and by itself. */
const pluralsOf = (nouns: string): ReadonlyMap<string, string> =>
  new Map(nouns.split(/\s/).flatMap((noun) => [noun, pluralOf(noun)].map((form) => [form, pluralOf(noun)])));

const [FOR_HEADERS, FOR_FILES] = [pluralsOf(`${PEOPLE} ${THINGS}`), pluralsOf(THINGS)];

/** The last word of a header or a file name, apart from words such as "id" and numbers. */
function lastWord(text: string): string {
  const words =
    text
      .slice(-200)
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .match(/\p{L}+/gu) ?? [];
  return (
    words.reverse().find((word) => !/^(id|name|no|nr|number|code|list|csv|tsv|txt|xlsx|geojson|json)$/.test(word)) ?? ""
  );
}

function nounOf(list: Sourced | undefined, mayUseFile: boolean): string | undefined {
  const { header = "", file = "" } = list?.namedBy ?? {};
  return FOR_HEADERS.get(lastWord(header)) ?? (mayUseFile ? FOR_FILES.get(lastWord(file)) : undefined);
}

/** These say no more than that the column is an amount. */
const GENERIC = /^(\d*|(profit|value|worth|cost|price|size|weight|capacity|amount|benefit|reward)s?)$/;
const LONGEST_WORD = 24;

/** Units that `splitHeader` has no need to know: money, perhaps in thousands or millions, areas, volumes and energy. */
const OTHER_UNITS = /(?<![\p{L}\d])([kM]?[$€£¥]|EUR|USD|GBP|CHF|eur|usd|gbp|chf|k?m[23²³]|ha|TEU|[kM]Wh?)[)\]\s]*$/u;

/** The unit that a header ends in, if it is a known one. Brackets may as well hold a year or a remark. */
function unitIn(header = ""): string | undefined {
  return (
    splitHeader(header).unit?.name ??
    OTHER_UNITS.exec(header.slice(-40))?.[1].replace(/^[a-z]{3}$/, (code) => code.toUpperCase())
  );
}

function amountIn(header = ""): string | undefined {
  const [plain, word] = [plainHeader(header), header.replace(/\s*[([].*$/s, "")];
  if (/^(total)?(pop(ulation)?(\d*|max|est)|inhabitants)$/.test(plain)) return "people";
  return GENERIC.test(plain) || word.length > LONGEST_WORD ? undefined : word;
}

/** What the headers say comes before `draft.names`, which holds what the shape or the format says. */
export function namesOf({ items, sets, knapsacks, clusters, kind, names }: Draft): Names {
  // The file of a matrix or of pairs may be called after either side.
  const rowsAreEntries = kind !== "a matrix" && kind !== "pairs";
  const pointsAreSites = kind === "points" && sets?.namedBy?.file === items?.namedBy?.file;
  const headerOf = (list: Sourced | undefined, key: string): string | undefined =>
    list?.namedBy ? list.roles.get(key) : undefined;
  const [profit, cost] = [headerOf(items, "profit"), headerOf(sets ?? items, "cost")];
  const found: Names = {
    sets: pointsAreSites ? undefined : nounOf(sets, rowsAreEntries),
    items: nounOf(items, rowsAreEntries),
    knapsacks: nounOf(knapsacks, true),
    clusters: nounOf(clusters, true),
    profit: unitIn(profit) ?? amountIn(profit),
    cost: unitIn(cost) ?? (cost && unitIn(headerOf(knapsacks, "capacity"))) ?? amountIn(cost),
  };
  return { ...names, ...Object.fromEntries(Object.entries(found).filter(([, word]) => word)) };
}
