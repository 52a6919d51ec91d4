import { counted } from "../../trace/counts.js";
import type { BlockOf } from "./blocks.js";
import "./bytes.css";

/** Eight a row fit a phone and a hall alike. */
const ROW = 8;

export function Bytes({ title, hex, length, bits }: BlockOf<"bytes">) {
  const bytes = hex.match(/../g) ?? [];
  const rows = Array.from({ length: Math.ceil(bytes.length / ROW) }, (_, row) =>
    bytes.slice(row * ROW, (row + 1) * ROW),
  );
  return (
    <>
      <p className="inspection-title">
        {title} <span className="value-facts">{counted(length, "byte")}</span>
      </p>
      <table className="hex-dump" aria-label="Offset, bytes and characters">
        <tbody>
          {rows.map((row, at) => (
            <tr key={at}>
              <th scope="row">{(at * ROW).toString(16).toUpperCase().padStart(4, "0")}</th>
              <td>{row.join(" ")}</td>
              {!bits && <td className="hex-characters">{row.map(character).join("")}</td>}
            </tr>
          ))}
        </tbody>
      </table>
      {length > bytes.length && <p className="value-foot">… {counted(length - bytes.length, "more byte")}</p>}
      {bits && (
        <dl className="bit-fields">
          {bits.map((field) => (
            <div key={field.name} data-field={field.name}>
              <dt>{field.name}</dt>
              <dd className="bit-digits">
                {field.bits.match(/.{1,4}/g)?.map((four, at) => (
                  <span key={at}>{four}</span>
                ))}
              </dd>
              <dd>{field.meaning}</dd>
            </div>
          ))}
        </dl>
      )}
    </>
  );
}

function character(byte: string): string {
  const code = parseInt(byte, 16);
  return code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : "·";
}
