/** In a Markdown table, tells the bars of `$P(a|b)$` from those between cells. */

/** A noncharacter, so no text holds it. One code unit, as the bar is, so that the parser keeps its place. */
const STAND_IN = "\ufdd0";
const BAR = /(?<!\\)\|/g;
const TABLE = /^.+\n(?=.*\|)[ :|]*-[ :|-]*(?:\n.+)*/;

/** Only a row with too many cells is touched: in any other, two dollar signs may well be in two cells. */
export function hideBars(source: string, formulae: RegExp): string {
  return source.replace(TABLE, (table) => {
    const rows = table.split("\n");
    const columns = cellCount(rows[1]!);
    const hide = (row: string) => row.replace(formulae, (formula) => formula.replace(BAR, STAND_IN));
    return rows.map((row) => (cellCount(row) > columns ? hide(row) : row)).join("\n");
  });
}

export function restoreBars(html: string): string {
  return html.replaceAll(STAND_IN, "|");
}

function cellCount(row: string): number {
  return row.replace(/^\s*\||\|\s*$/g, "").split(BAR).length;
}
