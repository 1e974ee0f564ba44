/** The manual's recipes, as a user of the page would go about them. */

import { textOf } from "./files.js";

const CHEAPEST = "Reach a target cheaply";
const NEAREST = "Be nearest";
const ASSIGN = "Place everything";
const FLEET = ["recipes/parcels.csv", "recipes/fleet.csv"];
const VILLAGES = ["recipes/villages.geojson"];

/** In the manual's order. */
const STEPS = [
  { files: VILLAGES, fields: { Radius: "3km", Budget: "2" } },
  { files: ["recipes/minutes.csv", "recipes/residents.csv"], goal: CHEAPEST, fields: { Radius: "10", Target: "90%" } },
  { files: VILLAGES, goal: NEAREST, fields: { Budget: "2" } },
  {
    files: ["recipes/minutes.csv"],
    goal: NEAREST,
    fields: { Budget: "2" },
    menus: { "Distance to keep short": "worst" },
  },
  {
    files: ["recipes/hamlets.csv", "recipes/clinics.csv"],
    roles: { capacity: "siteCapacity" },
    fields: { Radius: "4", Budget: "2" },
  },
  { files: ["recipes/hamlets.csv"], goal: NEAREST, fields: { "Capacity of each site": "1700", Budget: "3" } },
  { files: VILLAGES, fields: { Radius: "4km", "Full coverage up to": "1km", Budget: "2" } },
  { files: VILLAGES, fields: { Radius: "5km", "Need of each": "2", Budget: "3" } },
  { files: ["recipes/reserve"], goal: CHEAPEST },
  {
    files: ["recipes/players.csv"],
    roles: { salary: "cost", points: "profit", role: "quota" },
    fields: { Budget: "75", "At least, for each role": "1", "At most, for each role": "1" },
  },
  { files: ["recipes/projects.csv"], fields: { Budget: "100", "Fewest for each value": "region:South=1" } },
  { files: ["recipes/projects.csv", "recipes/dust.csv"], fields: { Budget: "130" } },
  {
    files: ["recipes/wards.csv"],
    roles: { district: "group" },
    fields: { Radius: "3", Budget: "4", "Least for each group": "60%" },
  },
  { files: ["recipes/flavours.csv"], fields: { Budget: "2" } },
  { files: ["recipes/coverage.json", "recipes/junit.xml"], goal: CHEAPEST },
  { files: ["recipes/town.pb"] },
  { files: ["freight"] },
  {
    files: ["recipes/crates.csv", "recipes/vans.csv"],
    roles: { kg: "cost", payload: "capacity" },
    fields: { "Keep only rows with": "status=ready" },
  },
  { files: ["recipes/orders.csv", "recipes/lorries.csv"] },
  { files: ["recipes/parcels.csv"], goal: ASSIGN, fields: { "Capacity of each": "1000" } },
  { files: FLEET },
  {
    files: [...FLEET, "recipes/loaded.json"],
    fields: { "Keep only rows with": "name!=cement", "Charge for each move": "5" },
  },
  {
    files: ["recipes/shops.csv", "recipes/depots.csv", "recipes/warehouses.csv"],
    fields: { "Charge for distance": "0.1" },
  },
];

/** Each command of the manual, with the first line that it prints, and its steps. */
export const RECIPES = Array.from(
  textOf("docs/recipes.md").matchAll(/^(coverpack .*)\n# (.*)$/gm),
  ([, command, firstLine], at) => [command, firstLine, { roles: {}, menus: {}, fields: {}, ...STEPS[at] }],
);
