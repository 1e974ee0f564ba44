/** How one table of an input was read, as `onTable` hears it. */
export interface TableSummary {
  /** Its name in `perTable`: `input` for a lone table, or one such as `sites` or `knapsacks`. */
  table: string;
  /** Its file, with its sheet. */
  name: string;
  /** It is `null` for a format that has none. */
  delimiter: string | null;
  /** The line of the header, or 0. */
  headerRow: number;
  /** The decimal mark that was given, or that its numbers show, if there is one. */
  decimal: "." | "," | null;
  rowCount: number;
  /** `selector` is what an option calls the column. If the reading stopped before this table, the roles are those that its headers name. */
  columns: { header: string; selector: string; roles: string[] }[];
  /** Whether the reading got as far as settling these roles. */
  isMapped: boolean;
  /** The first few rows, with a cell for each column. */
  rows: string[][];
}
