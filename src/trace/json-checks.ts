/** Small checks of parsed JSON. A schema library would cost the viewer a tenth of its script budget. */

/** `in out` makes tsc refuse a check that accepts fewer values than `T` has, as well as one that accepts more. */
export interface Check<in out T> {
  (value: unknown): value is T;
}

/** One check for each field of `T`, the optional ones included. */
export type Checks<T> = { [Field in keyof Required<T>]: Check<T[Field]> };

/** A check that tsc cannot follow, so the caller vouches that `test` proves a `T`. */
export const trusted = <T>(test: (value: unknown) => boolean) => test as Check<T>;

export const isText = trusted<string>((value) => typeof value === "string");
export const isNumber = trusted<number>((value) => typeof value === "number");
export const isInteger = trusted<number>(Number.isSafeInteger);
export const isCount = trusted<number>((value) => isInteger(value) && value >= 0);

export const below = (limit: number) => trusted<number>((value) => isCount(value) && value < limit);

export const oneOf = <const T extends unknown[]>(...allowed: T) =>
  trusted<T[number]>((value) => allowed.includes(value));

export const either = <A, B>(first: Check<A>, second: Check<B>) =>
  trusted<A | B>((value) => first(value) || second(value));

export const optional = <T>(check: Check<T>) => either(oneOf(undefined), check);

export const where = <T>(check: Check<T>, holds: (value: T) => boolean) =>
  trusted<T>((value) => check(value) && holds(value));

export const listOf = <T>(check: Check<T>) =>
  trusted<T[]>((value) => Array.isArray(value) && value.every((item) => check(item)));

/** A row may go on after the checked items. */
export const tuple = <T extends unknown[]>(...checks: { [At in keyof T]: Check<T[At]> }) =>
  trusted<T>((value) => Array.isArray(value) && checks.every((check, index) => check(value[index])));

export const recordOf = <T>(check: Check<T>) =>
  trusted<Record<string, T>>((value) => isRecord(value) && Object.values(value).every((item) => check(item)));

/** `T` is never inferred from the checks, so tsc fails when either has a field that the other lacks. */
export function objectWith<T>(checks: NoInfer<Checks<T>>): Check<T> {
  const fields = Object.keys(checks) as (keyof T & string)[];
  return trusted((value) => isRecord(value) && fields.every((field) => checks[field](value[field])));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
