import { useId, useRef, useState } from "preact/compat";
import { formatAddress } from "../model/address.js";
import type { LinkRendering, Reference } from "../../trace/renderings.js";
import { onPlainClick } from "../controls/clicks.js";
import { safeUrl } from "../markdown/sanitise.js";
import { onDemand } from "../onDemand.js";
import { addressOfDefinition, visit } from "../state/store.js";

const useCard = onDemand(() => import("./CitationCard.js"));

export function Link({ link: { text, target, reference = {} } }: { link: LinkRendering }) {
  return target ? <Definition text={text} target={target} /> : <Citation text={text} reference={reference} />;
}

function Definition({ text, target }: Required<Pick<LinkRendering, "text" | "target">>) {
  const address = addressOfDefinition(target);
  if (!address) return <code title={`Defined in ${target.path}, line ${target.line}`}>{text}</code>;
  return (
    <a href={formatAddress(address)} onClick={onPlainClick(() => visit(addressOfDefinition(target)!))}>
      <code>{text}</code>
    </a>
  );
}

function Citation({ text, reference }: { text: string; reference: Reference }) {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const firstTap = useRef(false);
  const id = useId();
  const href = safeUrl(reference.url);
  const hasCard = Object.entries(reference).some(([field, value]) => field !== "url" && value !== text);
  const card = useCard(anchor !== undefined);
  if (!hasCard) {
    return href ? (
      <a href={href} target="_blank" rel="noopener noreferrer">
        {text}
      </a>
    ) : (
      <cite>{text}</cite>
    );
  }
  return (
    <span
      className="citation"
      onPointerEnter={(event) => event.pointerType === "mouse" && setAnchor(event.currentTarget)}
      onPointerLeave={(event) => event.pointerType === "mouse" && setAnchor(undefined)}
      onFocus={(event) => setAnchor(event.currentTarget)}
      onBlur={(event) =>
        event.currentTarget.contains(event.relatedTarget as Node | null) || setAnchor(undefined)
      }
      onKeyDown={(event) => event.key === "Escape" && setAnchor(undefined)}
    >
      <a
        href={href}
        target="_blank"
        rel="noopener noreferrer"
        tabIndex={0}
        aria-describedby={anchor && id}
        onPointerDown={(event) => (firstTap.current = event.pointerType !== "mouse" && !anchor)}
        onClick={(event) => {
          // A finger cannot hover: its first tap opens the card, and its second the page.
          if (!firstTap.current) return;
          event.preventDefault();
          event.currentTarget.focus();
        }}
      >
        {text}
      </a>
      {anchor && card && !(card instanceof Error) && (
        <card.CitationCard id={id} anchor={anchor} reference={reference} href={href} />
      )}
    </span>
  );
}
