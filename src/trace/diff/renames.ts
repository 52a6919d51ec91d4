/** Git's threshold for calling a file renamed. */
const LEAST_SIMILARITY = 0.5;

/** Blank lines, and the lines that every lecture has. */
const BOILERPLATE = /^($|(from|import) |(async )?def main\(|if __name__|main\(\)$)/;

/** Pairs sources by id, the most alike first. Gives the old id for each new one that has a pair. */
export function findRenames(gone: Map<string, string>, added: Map<string, string>): Map<string, string> {
  const olds = [...gone].map(([id, source]) => ({ id, source, lines: linesOf(source) }));
  const pairs = [...added].flatMap(([id, source]) => {
    const lines = linesOf(source);
    return olds
      .map((old) => ({
        id,
        old: old.id,
        score: old.source === source ? Infinity : similarity(old.lines, lines),
      }))
      .filter(({ score }) => score >= LEAST_SIMILARITY);
  });
  const renames = new Map<string, string>();
  const taken = new Set<string>();
  for (const { id, old } of pairs.sort((a, b) => b.score - a.score || 0)) {
    if (renames.has(id) || taken.has(old)) continue;
    renames.set(id, old);
    taken.add(old);
  }
  return renames;
}

function linesOf(source: string): Set<string> {
  return new Set(
    source
      .split("\n")
      .map((line) => line.trim())
      .filter((line) => !BOILERPLATE.test(line)),
  );
}

function similarity(a: Set<string>, b: Set<string>): number {
  let shared = 0;
  for (const line of a) if (b.has(line)) shared++;
  return shared / Math.max(a.size, b.size, 1);
}
