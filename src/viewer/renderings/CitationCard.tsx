import { autoUpdate, computePosition, type ComputePositionConfig, flip, shift } from "@floating-ui/dom";
import { useLayoutEffect, useRef } from "preact/compat";
import type { Reference } from "../../trace/renderings.js";

const MOST_AUTHORS = 8;
const PLACING: Partial<ComputePositionConfig> = {
  placement: "bottom-start",
  strategy: "fixed",
  middleware: [flip(), shift({ padding: 8 })],
};

interface Props {
  id: string;
  anchor: HTMLElement;
  reference: Reference;
  href: string | undefined;
}

export function CitationCard({ id, anchor, reference, href }: Props) {
  const { title, authors = [], organization, date, description, notes } = reference;
  const ref = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    const card = ref.current!;
    // As a popover, it is neither dimmed nor clipped with its line.
    card.showPopover();
    return autoUpdate(anchor, card, async () => {
      const { x, y } = await computePosition(anchor, card, PLACING);
      card.style.translate = `${Math.round(x)}px ${Math.round(y)}px`;
    });
  }, [anchor]);
  const others = authors.length - MOST_AUTHORS;
  const facts = [organization, date?.replace(/T\d\d:.*/, "")].filter(Boolean).join(" · ");
  return (
    <span
      id={id}
      role="tooltip"
      popover="manual"
      tabIndex={-1}
      className="card"
      ref={ref}
      style={{ position: "fixed", left: 0, top: 0 }}
    >
      {title && <strong>{title}</strong>}
      {authors.length > 0 && (
        <span>
          {others > 1
            ? `${authors.slice(0, MOST_AUTHORS).join(", ")} and ${others} others`
            : authors.join(", ")}
        </span>
      )}
      {facts && <span className="facts">{facts}</span>}
      {description && <span className="abstract">{description}</span>}
      {notes && <em>{notes}</em>}
      {href && (
        <a href={href} target="_blank" rel="noopener noreferrer" tabIndex={-1}>
          {href}
        </a>
      )}
    </span>
  );
}
