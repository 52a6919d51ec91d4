import { Pencil } from "lucide-preact";
import { lazy, Suspense, useEffect, useMemo, useState } from "preact/compat";
import { chapterAt, lastSeen } from "./model/stepping/navigation.js";
import { Boundary } from "./Boundary.js";
import { type Commands, useKeys } from "./controls/commands.js";
import { Dialog } from "./controls/Dialog.js";
import { Header, Options } from "./controls/Header.js";
import { Help } from "./controls/Help.js";
import { panelSettingsOf } from "./controls/panel-settings.js";
import { Search } from "./controls/Search.js";
import { Sidebar } from "./controls/Sidebar.js";
import { StepBar } from "./controls/StepBar.js";
import { useMedia } from "./controls/useMedia.js";
import { VariablesBox } from "./controls/VariablesBox.js";
import { Reader } from "./listing/Reader.js";
import { LiveStatus } from "./LiveStatus.js";
import { Notice } from "./Notice.js";
import { Console } from "./output/Console.js";
import { openPresenter, useAudienceLink } from "./presenter/link.js";
import { isPreview } from "./state/site.js";
import { EDITOR_OPEN, optionsOf, positionOf, setEdit, type State, toggle } from "./state/store.js";
import { nameOf } from "./model/contents.js";
import "./classroom.css";

const Review = lazy(() => import("./review/Review.js"));
const Share = lazy(() => import("./sharing/Share.js"));
// A one-file export cannot hold Python, so it goes without the editor too.
const Editing =
  import.meta.env.MODE === "standalone" ? undefined : lazy(() => import("./editing/Editing.js"));

/** The page that students see. */
export function Classroom({ state, switchTheme }: { state: State; switchTheme: () => void }) {
  const { address, index, open, live } = state;
  const options = optionsOf(state);
  const position = useMemo(() => positionOf(address), [address]);
  const phone = useMedia("(width <= 760px)");
  const wide = useMedia("(width >= 1200px)");
  const [docked, setDocked] = useState(true);
  const [enlarged, setEnlarged] = useState(false);
  const [sheetOpen, setSheetOpen] = useState(false);
  const [editPresses, setEditPresses] = useState(0);
  const editable = Editing && open?.entry.editing ? open : undefined;
  const editorOpen = Boolean(editable && address.edit);
  const [dialog, setDialog] = useState<"contents" | "search" | "help" | "share" | "blocked">();

  const commands = useMemo<Commands>(
    () => ({
      raw: () => toggle("raw"),
      reveal: () => toggle("reveal"),
      notes: () => toggle("notes"),
      variables: () => (phone ? setSheetOpen((was) => !was) : toggle("variables")),
      contents: () => (wide ? setDocked((was) => !was) : setDialog("contents")),
      search: () => setDialog("search"),
      help: () => setDialog("help"),
      share: () => setDialog("share"),
      fullScreen: toggleFullScreen,
      present: () => openPresenter() || setDialog("blocked"),
      theme: switchTheme,
    }),
    [phone, wide, switchTheme],
  );
  useKeys(commands);
  useAudienceLink();
  useEffect(() => {
    const giveRoom = () => setDocked(!document.fullscreenElement && !enlarged && !editorOpen);
    giveRoom();
    document.addEventListener("fullscreenchange", giveRoom);
    return () => document.removeEventListener("fullscreenchange", giveRoom);
  }, [enlarged, editorOpen]);

  const close = () => setDialog(undefined);
  const chapter = open ? chapterAt(open.lecture, position.step) : -1;
  const sidebar = index && <Sidebar index={index} open={open} chapter={chapter} live={live} />;
  const showsVariables = phone ? sheetOpen : options.variables;
  const seen = open ? lastSeen(open.lecture, position) : 0;
  const optionButtons = (
    <Options commands={commands} folded={!phone} {...options} variables={showsVariables} />
  );
  return (
    <div className="classroom">
      <Header
        title={open ? nameOf(index!, open.entry) : index?.title}
        contentsOpen={wide && docked}
        commands={commands}
      >
        {editable && (
          <button
            className="edit"
            title="Change the code and run it"
            onClick={() => (setEdit(EDITOR_OPEN), setEditPresses(editPresses + 1))}
          >
            <Pencil aria-hidden />
            Edit
          </button>
        )}
        {!phone && optionButtons}
      </Header>
      {wide && docked && sidebar}
      {Editing && editable && (editorOpen || editable.original) && (
        <Boundary what="The editor" subject={editable.entry}>
          <Suspense fallback={null}>
            <Editing open={editable} edit={address.edit} presses={editPresses} phone={phone} />
          </Suspense>
        </Boundary>
      )}
      <div className="stage">
        {open ? (
          <Reader key={open.entry.id} open={open} index={index!} position={position} {...options} />
        ) : (
          <Notice state={state} />
        )}
        {open?.lecture.log.text && (
          <Console
            key={`output of ${open.entry.id}`}
            lecture={open.lecture}
            step={seen}
            reveal={options.reveal}
          />
        )}
        {live && <LiveStatus live={live} open={open} step={seen} />}
      </div>
      {isPreview && (
        <Suspense fallback={null}>
          <Review state={state} />
        </Suspense>
      )}
      {open && open.lecture.replay.length > 0 && (
        <>
          {(phone || options.variables) && (
            <VariablesBox
              key={`variables of ${open.entry.id}`}
              lecture={open.lecture}
              step={seen}
              sheet={phone ? { open: sheetOpen, toggle: commands.variables! } : undefined}
              {...panelSettingsOf(state, setEnlarged)}
            />
          )}
          <StepBar lecture={open.lecture} position={position} />
        </>
      )}
      {dialog === "contents" && !wide && (
        <Dialog name="Contents" className="drawer" onClose={close}>
          <div onClick={(event) => (event.target as Element).closest("a") && close()}>{sidebar}</div>
          {phone && optionButtons}
        </Dialog>
      )}
      {dialog === "search" && index && <Search index={index} open={open} onClose={close} />}
      {dialog === "help" && <Help onClose={close} />}
      {dialog === "share" && open && (
        <Suspense fallback={null}>
          <Share state={state} open={open} onClose={close} />
        </Suspense>
      )}
      {dialog === "blocked" && (
        <Dialog name="The presenter window was blocked" onClose={close}>
          <p>Allow pop-up windows for this site, then press P again.</p>
        </Dialog>
      )}
    </div>
  );
}

function toggleFullScreen(): void {
  if (document.fullscreenElement) void document.exitFullscreen();
  else if (document.fullscreenEnabled) void document.documentElement.requestFullscreen();
}
