/** An image with frames. Like matplotlib's player in Jupyter, it stands still until the reader starts it. */
import { Pause, Play } from "lucide-preact";
import { useEffect, useState } from "preact/compat";
import type { MediaRendering } from "../../trace/renderings.js";
import { IconButton } from "../controls/IconButton.js";
import { isLeftOut, mediaUrl } from "../state/site.js";
import { Picture } from "./Media.js";
import "./player.css";

/** matplotlib's default, in milliseconds. */
const USUAL_INTERVAL = 200;
const PLAY = { icon: Play, binding: { name: "Play", keys: [] } };
const PAUSE = { icon: Pause, binding: { name: "Pause", keys: [] } };

interface Props {
  image: MediaRendering;
  imageRef: (element: HTMLElement | null) => void;
}

export default function Player({ image, imageRef }: Props) {
  const { frames = [], interval = USUAL_INTERVAL, alt, size } = image;
  const [state, setState] = useState({ image, frame: 0, playing: false });
  // A step may put another animation in this one's place.
  const { frame, playing } = state.image === image ? state : { frame: 0, playing: false };
  const last = frames.length - 1;
  const next = playing ? frames[frame + 1] : undefined;

  useEffect(() => {
    if (next === undefined) return;
    let wanted = true;
    // On a slow connection, a frame that is replaced before it has loaded would never show.
    void Promise.all([load(next), new Promise((resolve) => setTimeout(resolve, interval))]).then(
      () => wanted && setState({ image, frame: frame + 1, playing: frame + 1 < last }),
    );
    return () => void (wanted = false);
  }, [image, frame, next, last, interval]);

  return (
    <>
      <Picture src={frames[frame]!} alt={alt} size={size} ref={imageRef} />
      <div
        className="player"
        role="group"
        aria-label="Animation"
        style={{ maxWidth: size && `${size[0]}px` }}
      >
        <IconButton
          {...(playing ? PAUSE : PLAY)}
          onClick={() => setState({ image, frame: frame < last ? frame : 0, playing: !playing })}
        />
        <input
          type="range"
          aria-label="Frame"
          aria-valuetext={`${frame + 1} of ${frames.length}`}
          max={last}
          value={frame}
          onInput={({ currentTarget }) =>
            setState({ image, frame: currentTarget.valueAsNumber, playing: false })
          }
        />
        <span aria-hidden style={{ minWidth: `${2 * String(frames.length).length + 2}ch` }}>
          {frame + 1} / {frames.length}
        </span>
      </div>
      <div className="last-frame">
        <Picture src={frames[last]!} alt={alt} size={size} ref={imageRef} />
      </div>
    </>
  );
}

/** A frame that fails to load says so when its turn comes. */
async function load(src: string): Promise<void> {
  if (isLeftOut(src)) return;
  await Object.assign(new Image(), { src: mediaUrl(src) })
    .decode()
    .catch(() => {});
}
