/** The build fills these in. */

declare const WORKER_SOURCE: string;
/** The texts of the example files, by path. */
declare const EXAMPLE_FILES: Record<string, string>;
declare const LICENCES: string;
