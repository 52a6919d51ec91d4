import { X } from "lucide-preact";
import { type ReactNode, useLayoutEffect, useRef } from "preact/compat";
import { IconButton } from "./IconButton.js";
import "./dialog.css";

interface Props {
  name: string;
  /** Stands in place of the name at the top. */
  heading?: ReactNode;
  className?: string;
  onClose: () => void;
  children: ReactNode;
}

/** Modal for as long as it is mounted. The browser keeps the focus inside, and gives it back afterwards. */
export function Dialog({ name, heading, className, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current!;
    element.showModal();
    return () => element.close();
  }, []);
  return (
    <dialog
      ref={dialog}
      aria-label={name}
      className={className}
      onCancel={onClose}
      onPointerDown={(event) => event.target === dialog.current && onClose()}
    >
      <div className="top">
        {heading ?? <h2>{name}</h2>}
        <IconButton icon={X} binding={{ name: "Close", keys: ["Escape"] }} onClick={onClose} />
      </div>
      {children}
    </dialog>
  );
}
