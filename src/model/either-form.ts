/**
 * Types for the last overload of each function that takes both forms of an instance. When no overload fits a call, TypeScript
 * reports why the last one does not. That one therefore takes both forms, so that the error names the misspelt key, and not
 * the first key that the other form lacks.
 */

type Without<Own, Other> = Own & { [Key in Exclude<keyof Other, keyof Own>]?: never };

/** An instance with ids or an instance of arrays, but no mixture of their keys. */
export type EitherForm<Named, Typed> = Without<Named, Typed> | Without<Typed, Named>;

/**
 * An id or an index. `ReturnType` reads the last overload, and a program may rely on its names being numbers, which
 * `string | number` would not allow.
 */
// biome-ignore lint/suspicious/noExplicitAny: no other type can stand for both.
export type EitherName = any;
