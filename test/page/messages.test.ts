/** The options that a reader's message names, as the page's controls. */

import { expect, it } from "vitest";
import { Messages } from "../../page/worker/messages.js";

it("offers to give a role to the column of the one table that a message names", () => {
  const columns = [{ header: "capacity", selector: "capacity", roles: [] }];
  const tables = ["sites", "existing"].map((table, source) => ({ table, source, columns }));
  const messages = new Messages({}, tables);
  const [, { edits }] = messages.message(messages.spell("perTable", { "existing.siteCapacity": "capacity" }));
  expect(edits).toMatchObject([{ source: 1, choice: { table: "existing", column: "capacity", role: "siteCapacity" } }]);
});
