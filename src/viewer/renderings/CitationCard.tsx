import { autoUpdate, flip, shift, useFloating } from "@floating-ui/react-dom";
import { useCallback } from "react";
import type { Reference } from "../../trace/renderings.js";

const MOST_AUTHORS = 8;

interface Props {
  id: string;
  anchor: HTMLElement;
  reference: Reference;
  href: string | undefined;
}

export function CitationCard({ id, anchor, reference, href }: Props) {
  const { title, authors = [], organization, date, description, notes } = reference;
  const { refs, floatingStyles } = useFloating({
    elements: { reference: anchor },
    placement: "bottom-start",
    strategy: "fixed",
    middleware: [flip(), shift({ padding: 8 })],
    whileElementsMounted: autoUpdate,
  });
  // As a popover, it is neither dimmed nor clipped with its line.
  const raise = useCallback(
    (card: HTMLElement | null) => {
      card?.showPopover();
      refs.setFloating(card);
    },
    [refs],
  );
  const others = authors.length - MOST_AUTHORS;
  const facts = [organization, date?.replace(/T\d\d:.*/, "")].filter(Boolean).join(" · ");
  return (
    <span
      id={id}
      role="tooltip"
      popover="manual"
      tabIndex={-1}
      className="card"
      ref={raise}
      style={floatingStyles}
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
