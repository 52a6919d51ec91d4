import { Check as Tick, X } from "lucide-preact";
import type { Block } from "../../trace/renderings.js";
import type { ValueStore } from "../../trace/values/store.js";
import { compare } from "../model/values/compare.js";
import { grouped } from "../../trace/counts.js";
import { Entry } from "../values/Entry.js";
import { pathTo } from "../values/useOpened.js";
import type { BlockOf } from "./blocks.js";

interface Props<Kind extends Block["kind"]> {
  block: BlockOf<Kind>;
  store: ValueStore;
  path: string;
}

export function Values({ block, store, path }: Props<"values">) {
  return block.values.map(({ label, value, note }, at) => (
    <div key={at}>
      <Entry
        value={store.at(value, 0)}
        path={pathTo(path, String(at))}
        label={label && <b className="inspection-label">{label}</b>}
        note={note}
      />
    </div>
  ));
}

export function Fields({ block, store, path }: Props<"fields">) {
  return (
    <table>
      <caption>{block.title}</caption>
      <tbody>
        {block.rows.map(([name, type, value], at) => (
          <tr key={at}>
            <th scope="row">{name}</th>
            <td className="value-facts">{type}</td>
            <td>
              <Entry value={store.at(value, 0)} path={pathTo(path, name)} closed />
            </td>
          </tr>
        ))}
        {Boolean(block.missing) && (
          <tr>
            <td colSpan={3} className="value-gap">
              … {grouped(block.missing!)} more
            </td>
          </tr>
        )}
      </tbody>
    </table>
  );
}

export function Facts({ title, rows }: BlockOf<"facts">) {
  const many = rows.length >= 6 && rows.every(([, text]) => text.length <= 10);
  const width = Math.max(0, ...rows.map(([name]) => name.length));
  return (
    <>
      {title && <p className="inspection-title">{title}</p>}
      <dl className="inspection-facts" data-many={many || undefined} style={{ "--label": width }}>
        {rows.map(([name, text], at) => (
          <div key={at}>
            <dt>{name}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}

export function Check({ block, store, path }: Props<"check">) {
  const [expected, actual] = [store.at(block.expected, 0), store.at(block.actual, 0)];
  const difference = block.passed ? undefined : compare(expected, actual);
  const sides = [
    ["expected", expected, undefined],
    // Only the differing parts are of use here, not what the panel would say the value "was".
    ["actual", actual, difference && { ...difference, before: undefined }],
  ] as const;
  return (
    <>
      <p className="inspection-title">
        <span className="inspection-verdict" data-good={block.passed}>
          {block.passed ? <Tick aria-hidden /> : <X aria-hidden />}
          {block.passed ? "PASS" : "FAIL"}
        </span>{" "}
        {block.label}
      </p>
      {sides.map(([name, value, change]) => (
        <Entry
          key={name}
          value={value}
          change={change}
          path={pathTo(path, name)}
          label={<span className="inspection-side">{name}</span>}
          closed={block.passed}
        />
      ))}
    </>
  );
}
