/** One interpreter, in a worker, in a frame that has no origin and no network. */
import page from "virtual:sandbox-page";
import type { Report, Setup, Task } from "../sandbox/messages.js";
import { joined } from "./download.js";

/** What a task has sent. Without `result`, it was ended or it crashed. */
export interface Received {
  journal: Uint8Array;
  media: Map<string, Uint8Array>;
  result?: { summary: string; trace: string };
  crash?: string;
}

const LOAD_SECONDS = 30;
const START_SECONDS = 180;
const MOST_BYTES = 300_000_000;
/** Counted for each message, so that a flood of empty ones ends too. */
const MESSAGE_BYTES = 5_000;

export class Sandbox {
  readonly ready: Promise<void>;
  private readonly frame = document.createElement("iframe");
  private readonly channel = new MessageChannel();
  private onClose = (): void => {};

  /** Leaves a snapshot in `setup`, for the next sandbox to start from. */
  constructor(setup: Setup) {
    const { frame, channel } = this;
    this.ready = new Promise((resolve, reject) => {
      const settle = (fault?: string): void => {
        clearTimeout(timer);
        removeEventListener("message", onFrameMessage);
        if (fault === undefined) resolve();
        else reject(new Error(`Python did not start: ${fault}.`));
      };
      const allow = (seconds: number, fault: string): void => {
        clearTimeout(timer);
        timer = setTimeout(settle, seconds * 1000, fault);
      };
      const onFrameMessage = ({ source, data }: MessageEvent): void => {
        if (!source || source !== frame.contentWindow) return;
        if (data) settle(String(data));
        else allow(START_SECONDS, "it gave no answer");
      };
      let timer: number | undefined;
      allow(LOAD_SECONDS, "its page did not load. Check your connection, or reload");
      addEventListener("message", onFrameMessage);
      this.onClose = () => settle("it was closed");
      // No edited code has run yet, so these can be believed.
      channel.port1.onmessage = ({ data }: MessageEvent<Report>) => {
        if (data.kind === "snapshot") setup.snapshot = data.bytes;
        else settle(data.kind === "ready" ? undefined : data.text);
      };
    });
    this.ready.catch(() => this.close());
    frame.sandbox.add("allow-scripts");
    frame.hidden = true;
    frame.title = "Python";
    frame.src = page;
    frame.onload = () => {
      frame.contentWindow!.postMessage(null, "*", [channel.port2]);
      channel.port1.postMessage(setup);
    };
    document.body.append(frame);
  }

  /** Ends with the task's reply, its crash, or `close`. */
  perform(task: Task): Promise<Received> {
    const pieces: Uint8Array[] = [];
    const media = new Map<string, Uint8Array>();
    let room = MOST_BYTES;
    return new Promise((resolve) => {
      let ending: Partial<Received> = {};
      this.onClose = () => resolve({ journal: joined(pieces), media, ...ending });
      const end = (how: Partial<Received>) => ((ending = how), this.close());
      this.channel.port1.onmessage = ({ data }: MessageEvent<Partial<Report> | null>) => {
        const { kind, text, bytes } = data ?? {};
        if (typeof text !== "string" || !(bytes instanceof Uint8Array))
          return end({ crash: "a damaged message" });
        room -= MESSAGE_BYTES + text.length + bytes.buffer.byteLength;
        if (room < 0) end({ crash: "it produced too much" });
        else if (kind === "journal") pieces.push(bytes);
        else if (kind === "media") media.set(text, bytes);
        else if (kind === "result")
          end({ result: { summary: text, trace: new TextDecoder().decode(bytes) } });
        else end({ crash: text });
      };
      this.channel.port1.postMessage(task);
    });
  }

  /** A worker ends with its frame, whatever it is doing. */
  close(): void {
    this.channel.port1.onmessage = null;
    this.channel.port1.close();
    this.frame.remove();
    this.onClose();
    this.onClose = () => {};
  }
}
