/** Small checks of parsed JSON. A schema library would cost the viewer a tenth of its script budget. */

export type Check = (value: unknown) => boolean;

export const isText: Check = (value) => typeof value === "string";
export const isInteger: Check = Number.isSafeInteger;
export const isCount: Check = (value) => isInteger(value) && (value as number) >= 0;

export const below =
  (limit: number): Check =>
  (value) =>
    isCount(value) && (value as number) < limit;

export const oneOf =
  (...allowed: unknown[]): Check =>
  (value) =>
    allowed.includes(value);

export const either =
  (first: Check, second: Check): Check =>
  (value) =>
    first(value) || second(value);

export const optional = (check: Check): Check => either((value) => value === undefined, check);

export const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every((item) => check(item));

export const tuple =
  (...checks: Check[]): Check =>
  (value) =>
    Array.isArray(value) && checks.every((check, index) => check(value[index]));

export const recordOf =
  (check: Check): Check =>
  (value) =>
    isRecord(value) && Object.values(value).every((item) => check(item));

export function objectWith(checks: Record<string, Check>): Check {
  const entries = Object.entries(checks);
  return (value) => isRecord(value) && entries.every(([key, check]) => check(value[key]));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
