/** Notebooks for tests, from their cells. */

export function code(source: string, ...tags: string[]) {
  return { cell_type: "code", source, metadata: { tags } };
}

export function prose(source: string, ...tags: string[]) {
  return { ...code(source, ...tags), cell_type: "markdown" };
}

export function notebook(...cells: object[]): string {
  return JSON.stringify({ nbformat: 4, cells });
}
