/** The script of the sandboxed frame. It starts one worker, which inherits the frame's lack of rights, and
 * tells the page so with an empty message, or else what went wrong. */
declare const WORKER_SOURCE: string;

addEventListener("message", function start({ source, ports }) {
  // Another site could frame this page with no sandbox, and so run code as our origin.
  if (self.origin !== "null" || source !== parent) return;
  removeEventListener("message", start);
  // Chromium does not start a `blob:` module worker in a frame that has no origin.
  const worker = new Worker(`data:text/javascript,${encodeURIComponent(WORKER_SOURCE)}`, { type: "module" });
  worker.onerror = ({ message }) => parent.postMessage(message || "the worker did not start", "*");
  worker.postMessage(null, [...ports]);
  parent.postMessage("", "*");
});

export {};
