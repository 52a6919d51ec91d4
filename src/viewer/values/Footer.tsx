import type { Value } from "../../trace/values.js";
import { omissionText, statisticsOf } from "../model/values/omissions.js";
import type { Toggle } from "./useOpened.js";
import "./footer.css";

interface Props {
  value: Value;
  /** Given if the display folds some of what was recorded away. */
  all?: Toggle | false;
  /** Given if it rounds. */
  digits?: Toggle | false;
}

/** Under a display: what the trace left out, and what more can be shown. */
export function Footer({ value, all, digits }: Props) {
  const omission = omissionText(value);
  const statistics = statisticsOf(value);
  if (!omission && !all && !digits) return null;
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
      <p className="value-foot" data-minor={(!omission && !all) || undefined}>
        {omission && <span>{omission}</span>}
        {all && <Offer label={omission ? "Show all recorded" : "Show all"} state={all} />}
        {digits && <Offer label="All digits" state={digits} />}
      </p>
    </>
  );
}

function Offer({ label, state: [taken, toggle] }: { label: string; state: Toggle }) {
  return (
    <button type="button" aria-pressed={taken} onClick={toggle}>
      {label}
    </button>
  );
}
