import type { LucideIcon } from "lucide-preact";
import { type ButtonHTMLAttributes, memo } from "preact/compat";
import { type Binding, keyLabel } from "./commands.js";
import "./controls.css";

interface Props extends ButtonHTMLAttributes<HTMLButtonElement> {
  icon: LucideIcon;
  binding: Binding;
}

export const IconButton = memo(function IconButton({
  icon: Icon,
  binding: { name, keys },
  className = "",
  ...rest
}: Props) {
  return (
    <button
      className={`icon-button ${className}`}
      aria-label={name}
      aria-keyshortcuts={keys.join(" ") || undefined}
      title={keys[0] ? `${name} (${keyLabel(keys[0])})` : name}
      {...rest}
    >
      <Icon aria-hidden />
    </button>
  );
});
