/** CSV for Vega, whose own parser compiles code, which the security policy forbids. */
import { dsvFormat } from "d3-dsv";
import { formats } from "vega";

declare module "vega" {
  export function formats(type: string, reader: { responseType: string }): void;
}

interface Format {
  delimiter?: string;
  header?: string[];
}

for (const [type, usual] of Object.entries({ csv: ",", tsv: "\t", dsv: "," })) {
  const read = (text: string, { delimiter = usual, header }: Format = {}) => {
    const rows = dsvFormat(delimiter).parseRows(String(text));
    const names = header ?? rows.shift() ?? [];
    return rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at] ?? ""])));
  };
  formats(type, Object.assign(read, { responseType: "text" }));
}
