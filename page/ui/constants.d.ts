/** The build fills these in. */

/** The Worker's code, deflated and in Base64. */
declare const PACKED_WORKER: string;
/** The texts of the example files, by path. */
declare const EXAMPLE_FILES: Record<string, string>;
declare const LICENCES: string;
