import { ChevronRight } from "lucide-preact";
import { useMemo } from "preact/compat";
import { briefSettings, type Layer, layersOf } from "../model/arrays/layers.js";
import { counted, grouped } from "../../trace/counts.js";
import { EntryList } from "./EntryList.js";
import type { BodyProps } from "./props.js";
import { pathTo, useOpened } from "./useOpened.js";
import "./layers.css";

/** A model with more lines than this starts with its blocks closed. */
const MAX_OPEN = 16;

/** A torch module as a tree of its layers, and under that its attributes and parameters. */
export default function Layers(props: BodyProps) {
  const { text = "", details } = props.value;
  const root = useMemo(() => layersOf(text), [text]);
  const lines = text.split("\n").filter((line) => line.trim() !== ")").length;
  const shared = { sizes: details.sizes ?? {}, open: lines <= MAX_OPEN, owner: props.path };
  return (
    <>
      {!root && <pre className="value-long">{text}</pre>}
      {root?.settings && <p className="layer-settings">{briefSettings(root.settings)}</p>}
      {root && root.layers.length > 0 && <List layers={root.layers} {...shared} />}
      {root && root.layers.length > 0 && !text.endsWith("\n)") && (
        <p className="value-foot">more layers not recorded</p>
      )}
      <EntryList {...props} />
    </>
  );
}

interface Shared {
  sizes: Record<string, number>;
  open: boolean;
  owner: string;
}

function List({ layers, ...shared }: Shared & { layers: Layer[] }) {
  return (
    <ul className="layers" aria-label="Layers">
      {layers.map((layer) => (
        <Row key={layer.name} layer={layer} {...shared} />
      ))}
    </ul>
  );
}

function Row({ layer, ...shared }: Shared & { layer: Layer }) {
  const { name, path, type, count, settings, layers } = layer;
  const [open, toggle] = useOpened(pathTo(shared.owner, ` layer ${path}`), shared.open);
  const size = Object.hasOwn(shared.sizes, path) ? shared.sizes[path]! * count : 0;
  const title = (
    <span>
      <span data-tone="quiet">{name}:</span> {count > 1 && `${count} × `}
      <b>{type}</b>{" "}
      <span className="layer-settings" title={settings}>
        {briefSettings(settings)}
      </span>
    </span>
  );
  return (
    <li>
      <div className="layer">
        {layers.length ? (
          <button type="button" className="value-toggle" aria-expanded={open} onClick={toggle}>
            <ChevronRight aria-hidden />
            {title}
          </button>
        ) : (
          title
        )}
        {size > 0 && (
          <span className="value-facts" title={counted(size, "parameter")}>
            {grouped(size)}
          </span>
        )}
      </div>
      {open && layers.length > 0 && <List layers={layers} {...shared} />}
    </li>
  );
}
