import { ChevronRight } from "lucide-preact";
import type { TreeNode } from "../../trace/renderings.js";
import { pathTo, useOpened } from "../values/useOpened.js";
import "./tree.css";

/** Branches below this depth start closed. */
const OPEN_DEPTH = 4;

export function Tree({ root, path }: { root: TreeNode; path: string }) {
  return (
    <ul className="inspection-tree">
      <Branch node={root} path={path} depth={0} />
    </ul>
  );
}

function Branch({ node, path, depth }: { node: TreeNode; path: string; depth: number }) {
  const [open, toggle] = useOpened(path, depth < OPEN_DEPTH);
  const { label, text, children } = node;
  if (!children?.length) {
    return (
      <li>
        {label && <span className="value-label">{label}</span>} {text}
      </li>
    );
  }
  return (
    <li>
      <button type="button" className="value-toggle" aria-expanded={open} onClick={toggle}>
        <ChevronRight aria-hidden />
        <span>
          <b>{label}</b> <span className="value-facts">{text}</span>
        </span>
      </button>
      {open && (
        <ul>
          {children.map((child, at) => (
            <Branch key={at} node={child} path={pathTo(path, String(at))} depth={depth + 1} />
          ))}
        </ul>
      )}
    </li>
  );
}
