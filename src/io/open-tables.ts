/** The tables that one input has opened, each under its name, with the settings that the user has given it. */

import type { TableSettings } from "./options/per-table.js";
import type { Mapping } from "./tables/mapping.js";
import type { Origin, Sheet } from "./tables/sheet.js";

export interface OpenTable {
  readonly table: string;
  readonly sheet: Sheet;
  readonly settings: TableSettings;
  /** Once the reader has settled it. */
  mapping?: Mapping;
}

const NO_SETTINGS: TableSettings = { columns: new Map(), keys: new Map() };

export class OpenTables {
  /** A sheet keeps its origin when it gets another header, or fewer rows. */
  readonly byOrigin = new Map<Origin, OpenTable>();

  constructor(private readonly settings: ReadonlyMap<string, TableSettings>) {}

  /** The headers that the settings give a role. */
  get namedHeaders(): string[] {
    return [...this.settings.values()].flatMap(({ columns }) => [...columns.values()]);
  }

  settingsFor(table: string): TableSettings {
    return this.settings.get(table) ?? NO_SETTINGS;
  }

  settingsOf({ origin }: Sheet): TableSettings {
    return this.byOrigin.get(origin)?.settings ?? NO_SETTINGS;
  }

  add(table: string, sheet: Sheet): Sheet {
    this.byOrigin.set(sheet.origin, { table, sheet, settings: this.settingsFor(table) });
    return sheet;
  }

  /** Records the sheet and the mapping that are in use, for the table that the sheet was derived from. */
  update(sheet: Sheet, mapping?: Mapping): void {
    const open = this.byOrigin.get(sheet.origin);
    if (open) this.byOrigin.set(sheet.origin, { ...open, sheet, mapping });
  }
}
