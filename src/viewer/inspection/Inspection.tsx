import { useMemo, useState } from "preact/compat";
import type { Block, InspectionRendering } from "../../trace/renderings.js";
import { ValueStore } from "../../trace/values/store.js";
import { Bytes } from "./Bytes.js";
import { Diff } from "./Diff.js";
import { Histogram } from "./Histogram.js";
import { Check, Facts, Fields, Values } from "./Listings.js";
import { Tree } from "./Tree.js";
import { Opened } from "../values/useOpened.js";
import "./inspection.css";

/** What one of the `inspect…` calls found. */
export default function Inspection({ rendering }: { rendering: InspectionRendering }) {
  const store = useMemo(() => new ValueStore(rendering.store), [rendering]);
  const [opened] = useState(() => new Map<string, boolean>());
  return (
    <Opened value={opened}>
      <div className="inspection" data-call={rendering.type}>
        {rendering.blocks.map((block, at) => (
          <div key={at} data-block={block.kind}>
            {draw(block, store, String(at))}
          </div>
        ))}
      </div>
    </Opened>
  );
}

function draw(block: Block, store: ValueStore, path: string) {
  switch (block.kind) {
    case "values":
      return <Values block={block} store={store} path={path} />;
    case "fields":
      return <Fields block={block} store={store} path={path} />;
    case "check":
      return <Check block={block} store={store} path={path} />;
    case "facts":
      return <Facts {...block} />;
    case "tree":
      return <Tree root={block.root} path={path} />;
    case "histogram":
      return <Histogram {...block} />;
    case "bytes":
      return <Bytes {...block} />;
    case "diff":
      return <Diff {...block} />;
  }
}
