/** The goal and the roles that files start with. */

import { expect, it } from "vitest";
import { questionOf } from "../../page/question/arrival.js";
import { open } from "../../page/worker/files.js";

function arrive(texts) {
  const sent = Object.entries(texts).map(([path, text], id) => ({ id, path, bytes: new TextEncoder().encode(text) }));
  return questionOf({ files: open({ files: sent, keep: [] }).files, parts: [], folder: null });
}

it.each([
  ["types.csv", "Payload (kg)", "assign"],
  ["fleet.csv", "Capacity (kg)", "solve"],
])("starts %s, whose vehicles have a %s, with the goal %s", (path, header, goal) => {
  const question = arrive({
    "orders.csv": "Order No,Weight (kg),Volume (m3)\nSO-1,400,2.5\nSO-2,700,1.5\n",
    [path]: `Vehicle Type,${header},Available\nSprinter,1200,3\nLuton,1000,2\n`,
  });
  expect([question.goal, ...question.sources.map(({ role }) => role)]).toEqual([goal, "input", "knapsacks"]);
});

it("asks for the most value where the goods have one, though the vehicles have a payload", () => {
  const question = arrive({ "goods.csv": "name,kg,value\npumps,420,900\n", "vans.csv": "van,payload\nsmall,700\n" });
  expect(question.goal).toBe("solve");
});

it.each([
  ["name,x,y,population\nAsh,0,0,900\nElm,3,1,400\n", "name,x,y,siteCapacity\nMill,1,1,700\nHall,2,0,950\n"],
  ["set,item,distance\nMill,Ash,3\nHall,Elm,4\n", "name,site capacity\nMill,700\nHall,950\n"],
])("takes a table with a site's own capacity for the sites, and not for vehicles", (places, clinics) => {
  const { goal, sources } = arrive({ "clinics.csv": clinics, "places.csv": places });
  expect([goal, ...sources.map(({ file, role }) => `${file.path} ${role}`)]).toEqual([
    "solve",
    "places.csv input",
    "clinics.csv sites",
  ]);
});
