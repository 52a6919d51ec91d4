import { Maximize2, Minimize2 } from "lucide-preact";
import { memo } from "preact/compat";
import { type Picture, PICTURES } from "../../trace/format.js";
import type { DisplayControls } from "./useDisplay.js";

const NAMES: Record<Picture, { word: string; title: string }> = {
  calls: { word: "Calls", title: "Call tree" },
  memory: { word: "Memory", title: "Memory diagram" },
};

export const PictureButtons = memo(function PictureButtons({ display }: { display: DisplayControls }) {
  const { picture, large, showPicture, enlarge } = display;
  return (
    <span className="variable-tools">
      {PICTURES.map((kind) => (
        <button
          key={kind}
          type="button"
          title={NAMES[kind].title}
          aria-pressed={kind === picture}
          onClick={() => showPicture(kind === picture ? undefined : kind)}
        >
          {NAMES[kind].word}
        </button>
      ))}
      <button
        type="button"
        title="Enlarge"
        aria-label="Enlarge"
        aria-pressed={large}
        data-icon
        onClick={() => enlarge(!large)}
      >
        {large ? <Minimize2 aria-hidden /> : <Maximize2 aria-hidden />}
      </button>
    </span>
  );
});
