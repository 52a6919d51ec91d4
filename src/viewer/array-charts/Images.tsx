import { useLayoutEffect, useMemo, useRef } from "preact/compat";
import { shortNumber } from "../../trace/values/numbers.js";
import { type Pixels, pixelsOf } from "../model/arrays/pixels.js";
import { counted } from "../../trace/counts.js";
import type { ChartProps } from "./chart.js";
import "./images.css";

/** An image, or the first images of a batch. */
export default function Images({ name, value }: Pick<ChartProps, "name" | "value">) {
  const pixels = useMemo(() => pixelsOf(value), [value]);
  if (!pixels) return <p className="value-foot">The image was not recorded.</p>;
  const { images, width, height, whole, range } = pixels;
  const facts = [
    whole.count > images.length && `first ${images.length} of ${counted(whole.count, "image")}`,
    whole.width > width && "reduced in size",
    range && `darkest ${shortNumber(range[0], 3)}, lightest ${shortNumber(range[1], 3)}`,
  ].filter(Boolean);
  const size = `${whole.width} by ${whole.height} pixels`;
  return (
    <>
      <div className="images" style={{ "--across": Math.min(images.length, 2), "--aspect": width / height }}>
        {images.map((_, at) => (
          <Canvas
            key={at}
            pixels={pixels}
            at={at}
            label={`Image of ${name}${whole.count > 1 ? `[${at}]` : ""}, ${size}`}
          />
        ))}
      </div>
      {facts.length > 0 && <p className="value-foot">{facts.join(" · ")}</p>}
    </>
  );
}

function Canvas({ pixels, at, label }: { pixels: Pixels; at: number; label: string }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { images, width, height } = pixels;
  useLayoutEffect(() => {
    canvas.current!.getContext("2d")!.putImageData(new ImageData(images[at]!, width, height), 0, 0);
  }, [images, at, width, height]);
  return <canvas ref={canvas} role="img" aria-label={label} width={width} height={height} />;
}
