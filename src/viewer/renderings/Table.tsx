import type { Ref } from "preact/compat";
import type { TableRendering } from "../../trace/renderings.js";
import { Markdown } from "../markdown/Markdown.js";
import { counted } from "../../trace/counts.js";

export function Table({ table, ref }: { table: TableRendering; ref: Ref<HTMLTableElement> }) {
  const { headers, rows, markdown, numeric, gap, caption } = table;
  const cells = (Cell: "th" | "td", texts: string[]) =>
    texts.map((text, column) => (
      <Cell key={column} align={numeric[column] ? "right" : undefined}>
        {markdown ? <Markdown text={text} inline /> : text}
      </Cell>
    ));
  const body = rows.map((row, index) => <tr key={index}>{cells("td", row)}</tr>);
  if (gap) {
    const missing = (
      <tr key="gap" className="gap">
        <td colSpan={numeric.length}>⋮ {counted(gap.count, "more row")}</td>
      </tr>
    );
    body.splice(gap.at, 0, missing);
  }
  return (
    <div className="data-table" tabIndex={0}>
      <table ref={ref}>
        {caption && (
          <caption>
            <Markdown text={caption} inline />
          </caption>
        )}
        <thead>{headers.length > 0 && <tr>{cells("th", headers)}</tr>}</thead>
        <tbody>{body}</tbody>
      </table>
    </div>
  );
}
