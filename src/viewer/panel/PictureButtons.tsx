import { Maximize2, Minimize2 } from "lucide-react";
import { memo } from "react";
import type { DisplayControls } from "./useDisplay.js";

const PICTURES = [
  ["calls", "Calls", "Call tree"],
  ["memory", "Memory", "Memory diagram"],
] as const;

export const PictureButtons = memo(function PictureButtons({ display }: { display: DisplayControls }) {
  const { picture, large, showPicture, enlarge } = display;
  return (
    <span className="variable-tools">
      {PICTURES.map(([kind, word, title]) => (
        <button
          key={kind}
          type="button"
          title={title}
          aria-pressed={kind === picture}
          onClick={() => showPicture(kind === picture ? undefined : kind)}
        >
          {word}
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
