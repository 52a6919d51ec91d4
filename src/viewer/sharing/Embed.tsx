import { ExternalLink } from "lucide-preact";
import { useMemo } from "preact/compat";
import { panelSettingsOf } from "../controls/panel-settings.js";
import { StepBar } from "../controls/StepBar.js";
import { VariablesBox } from "../controls/VariablesBox.js";
import { Reader } from "../listing/Reader.js";
import { formatAddress } from "../model/address.js";
import { lastSeen, stepRange } from "../model/stepping/navigation.js";
import { Notice } from "../Notice.js";
import { Console } from "../output/Console.js";
import { optionsOf, positionOf, type State } from "../state/store.js";
import "./embed.css";

const ignore = (): void => undefined;

/** The compact player for an iframe in another page. */
export function Embed({ state }: { state: State }) {
  const { address, index, open } = state;
  const position = useMemo(() => positionOf(address), [address]);
  if (!open) return <Notice state={state} />;
  const { lecture } = open;
  const options = optionsOf(state);
  const range = stepRange(lecture, address.embed);
  const seen = lastSeen(lecture, position);
  const prints = lecture.log.lengthAt(range.to) > lecture.log.lengthAt(range.from - 1);
  return (
    // A click anywhere gives it the focus, and with that the keys and the wheel.
    <div className="embed" tabIndex={-1}>
      <div className="stage">
        <Reader key={open.entry.id} open={open} index={index!} position={position} embedded {...options} />
        {prints && <Console lecture={lecture} step={seen} reveal />}
      </div>
      {lecture.replay.length > 0 && (
        <>
          {options.variables && (
            <VariablesBox
              lecture={lecture}
              step={seen}
              sheet={undefined}
              {...panelSettingsOf(state, ignore)}
            />
          )}
          <StepBar lecture={lecture} position={position} range={range}>
            <a
              className="full-lecture"
              href={formatAddress({ ...address, embed: undefined })}
              target="_blank"
              rel="noopener"
              aria-label="Open the full lecture"
            >
              <span>Full lecture</span>
              <ExternalLink aria-hidden />
            </a>
          </StepBar>
        </>
      )}
    </div>
  );
}
