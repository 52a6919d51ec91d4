import { type Live, setLive } from "./store.js";

/** Follows `lectrace serve`, if that is what serves this page. */
export function followServer(): void {
  const url = document.querySelector<HTMLMetaElement>('meta[name="lectrace-live"]')?.content;
  if (!url) return;
  let events: EventSource | undefined;
  const connect = (): void => {
    events = new EventSource(url);
    events.onmessage = ({ data }) => setLive(JSON.parse(data) as Live);
    events.onerror = () => setLive("lost");
  };
  connect();
  // Browsers allow six connections to a server, so tabs in the background give theirs up.
  document.addEventListener("visibilitychange", () => {
    events?.close();
    if (!document.hidden) connect();
  });
}
