import type { Value } from "../../trace/values.js";
import { omissionText, statisticsOf } from "../../trace/variables/omissions.js";

/** Something that a display leaves out until it is asked for. */
export interface Offer {
  label: string;
  taken: boolean;
  toggle(): void;
}

/** Under a display: what the trace left out, and what more can be shown. */
export function Foot({ value, offers = [] }: { value: Value; offers?: (Offer | false)[] }) {
  const omission = omissionText(value);
  const statistics = statisticsOf(value);
  const open = offers.filter((offer) => offer !== false);
  if (!omission && !open.length) return null;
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
        {open.map(({ label, taken, toggle }) => (
          <button key={label} type="button" aria-pressed={taken} onClick={toggle}>
            {label}
          </button>
        ))}
      </p>
    </>
  );
}
