import type { Value } from "../../trace/values/store.js";
import { omissionText, statisticsOf } from "../model/values/omissions.js";
import type { Toggle } from "./useOpened.js";
import "./footer.css";

interface Props {
  value: Value;
  /** Given if the display folds some of what was recorded away. */
  all?: Toggle | false;
}

/** Under a display: what the trace left out, and what more can be shown. */
export function Footer({ value, all }: Props) {
  const omission = omissionText(value);
  const statistics = statisticsOf(value);
  if (!omission && !all) return null;
  return (
    <>
      {statistics.length > 0 && (
        <dl className="value-foot">
          {statistics.map(([name, short, exact]) => (
            <div key={name}>
              <dt>{name}</dt> <dd title={exact}>{short}</dd>
            </div>
          ))}
        </dl>
      )}
      <p className="value-foot">
        {omission && <span>{omission}</span>}
        {all && (
          <button type="button" aria-pressed={all[0]} onClick={all[1]}>
            {omission ? "Show all recorded" : "Show all"}
          </button>
        )}
      </p>
    </>
  );
}
