import { useState } from "preact/compat";
import { Fault } from "../Boundary.js";
import { isLeftOut, mediaUrl } from "../state/site.js";

interface Props {
  src: string;
  ref?: (element: HTMLElement | null) => void;
}

/** An SVG is only ever shown through `img`, where its scripts cannot run. */
export function Picture({ src, alt = "", size, ref }: Props & { alt?: string; size?: [number, number] }) {
  const [missing, setMissing] = useState<string>();
  if (isLeftOut(src)) return <LeftOut what="image" />;
  if (missing === src)
    return <Fault what={alt ? `The image “${alt}”` : "An image"} cause={`${src} did not load.`} />;
  return (
    <img
      ref={ref}
      src={mediaUrl(src)}
      alt={alt}
      width={size?.[0]}
      height={size?.[1]}
      decoding="async"
      onError={() => setMissing(src)}
    />
  );
}

export function Video({ src, ref }: Props) {
  const [missing, setMissing] = useState<string>();
  if (isLeftOut(src)) return <LeftOut what="video" />;
  if (missing === src)
    return <Fault what="A video" cause={`${src} did not load, or this browser cannot play it.`} />;
  return (
    <video
      ref={ref}
      src={mediaUrl(src)}
      controls
      playsInline
      preload="metadata"
      onError={() => setMissing(src)}
    />
  );
}

function LeftOut({ what }: { what: string }) {
  return <p className="left-out">This {what} is left out of the preview, to keep it small.</p>;
}
