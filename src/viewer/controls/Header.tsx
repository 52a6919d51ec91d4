import {
  Braces,
  ChevronDown,
  CircleHelp,
  CodeXml,
  Eye,
  type LucideIcon,
  Maximize,
  MessageSquareText,
  PanelLeft,
  Presentation,
  Search,
  Share2,
  SunMoon,
} from "lucide-preact";
import { memo, type MouseEvent, type ReactNode } from "preact/compat";
import type { Option } from "../state/store.js";
import { type Command, COMMANDS, type Commands } from "./commands.js";
import { IconButton } from "./IconButton.js";

interface Props {
  title: string | undefined;
  contentsOpen: boolean;
  commands: Commands;
  children: ReactNode;
}

export function Header({ title, contentsOpen, commands, children }: Props) {
  return (
    <header className="header">
      <IconButton
        icon={PanelLeft}
        binding={COMMANDS.contents}
        aria-expanded={contentsOpen}
        onClick={commands.contents}
      />
      <span className="title">{title}</span>
      <IconButton icon={Search} binding={COMMANDS.search} onClick={commands.search} />
      {children}
    </header>
  );
}

interface OptionsProps extends Record<Option, boolean> {
  commands: Commands;
  /** Whether the rarer options stand in a menu. */
  folded: boolean;
}

export const Options = memo(function Options({ commands, folded, ...on }: OptionsProps) {
  const button = (command: Command, icon: LucideIcon, pressed?: boolean) => (
    <IconButton
      icon={icon}
      binding={COMMANDS[command]}
      className={`does-${command}`}
      aria-pressed={pressed}
      onClick={commands[command]}
    />
  );
  const rarer = (
    <>
      {button("raw", CodeXml, on.raw)}
      {button("notes", MessageSquareText, on.notes)}
      {button("theme", SunMoon)}
      {button("present", Presentation)}
      {button("share", Share2)}
      {button("help", CircleHelp)}
    </>
  );
  return (
    <div className="options">
      {button("reveal", Eye, on.reveal)}
      {button("variables", Braces, on.variables)}
      {document.fullscreenEnabled && button("fullScreen", Maximize)}
      {folded ? <More>{rarer}</More> : rarer}
    </div>
  );
});

function More({ children }: { children: ReactNode }) {
  // Before the command runs, so that a dialog which it opens gives the focus back to the menu's button.
  const close = ({ currentTarget, detail: clicks }: MouseEvent<HTMLElement>): void => {
    currentTarget.hidePopover();
    // After a click, Space must step again and not reopen the menu.
    if (clicks > 0) (document.activeElement as HTMLElement | null)?.blur();
  };
  return (
    <>
      <button className="more" popoverTarget="more-options">
        More
        <ChevronDown aria-hidden />
      </button>
      <div id="more-options" role="group" aria-label="More options" popover="auto" onClickCapture={close}>
        {children}
      </div>
    </>
  );
}
