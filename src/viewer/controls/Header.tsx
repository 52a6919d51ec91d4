import {
  Braces,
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
} from "lucide-react";
import { memo, type ReactNode } from "react";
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

export const Options = memo(function Options({
  commands,
  ...on
}: { commands: Commands } & Record<Option, boolean>) {
  const button = (command: Command, icon: LucideIcon, pressed?: boolean) => (
    <IconButton
      icon={icon}
      binding={COMMANDS[command]}
      className={`does-${command}`}
      aria-pressed={pressed}
      onClick={commands[command]}
    />
  );
  return (
    <div className="options">
      <span>
        {button("reveal", Eye, on.reveal)}
        {button("raw", CodeXml, on.raw)}
        {button("notes", MessageSquareText, on.notes)}
        {button("variables", Braces, on.variables)}
      </span>
      <span>
        {button("theme", SunMoon)}
        {document.fullscreenEnabled && button("fullScreen", Maximize)}
        {button("present", Presentation)}
        {button("share", Share2)}
        {button("help", CircleHelp)}
      </span>
    </div>
  );
});
