import type { Value } from "../../trace/values/store.js";
import type { Change } from "../../trace/values/change.js";
import type { Digits } from "../../trace/values/numbers.js";
import { pieces, valueText } from "../../trace/values/text.js";
import { Maths } from "../maths/Maths.js";

/** A value on one line of about `room` characters, with the parts that changed marked. */
export function Inline(props: { value: Value; change?: Change; room: number; digits?: Digits }) {
  const { value, change, room, digits } = props;
  const { latex } = value.details;
  if (latex !== undefined) {
    return (
      <span className="value-text" data-mark={change?.mark} title={value.text}>
        <Maths tex={latex} />
      </span>
    );
  }
  return (
    <span className="value-text">
      {pieces(value, room, change, digits).map(({ text, tone, mark }, at) => (
        <span
          key={at}
          data-tone={tone}
          data-mark={mark}
          data-whole={(tone === "number" && text.length <= 24) || undefined}
        >
          {text}
        </span>
      ))}
    </span>
  );
}

/** A cell's tooltip, which also tells a screen reader of its mark. */
export function cellTitle(value: Value, change?: Change, read = false): string {
  const text = valueText(value, 200);
  if (!change) return read ? `${text}, read by this line` : text;
  return change.before ? `${text}, was ${valueText(change.before, 200)}` : `${text}, new`;
}
