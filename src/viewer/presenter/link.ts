/** Keeps the audience's window and the presenter's in step. Messages work between `file:` pages too. */
import { useEffect } from "preact/compat";
import { type Address, formatAddress } from "../model/address.js";
import { addressOf, getState, show, showRun, subscribe } from "../state/store.js";

/** With the options that decide where a step leads. */
type Place = Pick<Address, "trace" | "step" | "part" | "raw" | "reveal" | "notes" | "variables" | "opened">;
type Message = { lectrace: "hello" } | { lectrace: "place"; place: Place };

const HELLO_MS = 1000;

let partner: Window | null = null;

/** False if the browser blocked the window. */
export function openPresenter(): boolean {
  if (partner && !partner.closed) {
    partner.focus();
    return true;
  }
  const url = new URL(formatAddress({ ...getState().address, presenter: true }), location.href);
  return window.open(url, "lectrace-presenter", "popup,width=1100,height=720") !== null;
}

export function useAudienceLink(): void {
  useEffect(() => connect((source) => source.opener === window), []);
}

export function usePresenterLink(): void {
  useEffect(() => {
    partner = window.opener as Window | null;
    // Said again and again, so that the audience's window finds this one after being reloaded.
    const greet = () => send({ lectrace: "hello" });
    greet();
    const timer = setInterval(greet, HELLO_MS);
    const disconnect = connect((source) => source === partner);
    return () => (clearInterval(timer), disconnect());
  }, []);
}

function connect(isPartner: (source: Window) => boolean): () => void {
  /** The last place that both windows knew of, which need not be told again. */
  let agreed = JSON.stringify(placeNow());
  const tell = (): void => {
    const place = placeNow();
    const { open } = getState();
    // The other window has only the teacher's run, whose steps are others.
    if (!open || open.original || JSON.stringify(place) === agreed) return;
    agreed = JSON.stringify(place);
    send({ lectrace: "place", place });
  };
  const hear = ({ data, source, origin }: MessageEvent<Message | undefined>): void => {
    if (!data?.lectrace || !source || !isPartner(source as Window)) return;
    if (origin !== window.origin && origin !== "null") return;
    if (data.lectrace === "place") {
      const place = placeOf(data.place);
      agreed = JSON.stringify(place);
      const original = getState().open?.original;
      if (original) showRun(original, place);
      show({ ...addressOf(place.trace!), ...place });
    } else if (source !== partner) {
      partner = source as Window;
      agreed = "";
      tell();
    }
  };
  const unsubscribe = subscribe(tell);
  addEventListener("message", hear);
  return () => (unsubscribe(), removeEventListener("message", hear));
}

function placeNow(): Place {
  return placeOf(getState().address);
}

function placeOf({ trace, step, part, raw, reveal, notes, variables, opened }: Place): Place {
  return { trace, step, part, raw, reveal, notes, variables, opened };
}

/** A `file:` page has no origin to address, and a place in a lecture is no secret. */
function send(message: Message): void {
  partner?.postMessage(message, "*");
}
