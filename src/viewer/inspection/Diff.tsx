import { Check, X } from "lucide-preact";
import type { BlockOf } from "./blocks.js";
import "./diff.css";

export function Diff({ labels, typesEqual, valuesEqual, rows }: BlockOf<"diff">) {
  const hasPaths = rows.some(({ path }) => path);
  return (
    <>
      <table className="inspection-diff">
        <thead>
          <tr>
            {hasPaths && <td />}
            <th scope="col">{labels[0]}</th>
            <td />
            <th scope="col">{labels[1]}</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ path, a, b, same }, at) => (
            <tr key={at} data-same={same}>
              {hasPaths && <th scope="row">{path}</th>}
              <Side text={a} />
              <td className="diff-sign">{same ? "=" : "≠"}</td>
              <Side text={b} />
            </tr>
          ))}
        </tbody>
      </table>
      <p className="diff-verdicts">
        <Verdict name="types" equal={typesEqual} /> <Verdict name="values" equal={valuesEqual} />
      </p>
    </>
  );
}

function Side({ text }: { text: string | null }) {
  return <td>{text ?? <span className="value-facts">absent</span>}</td>;
}

function Verdict({ name, equal }: { name: string; equal: boolean }) {
  return (
    <span className="inspection-verdict" data-good={equal}>
      {equal ? <Check aria-hidden /> : <X aria-hidden />}
      {name} {equal ? "equal" : "differ"}
    </span>
  );
}
