import { Pause, Play, RotateCcw } from "lucide-preact";
import { useEffect, useState } from "preact/compat";
import { IconButton } from "../controls/IconButton.js";

/** The time of day, and the time since the window opened. */
export function Timer() {
  const [now, setNow] = useState(Date.now);
  const [{ start, pausedAt }, setClock] = useState<{ start: number; pausedAt?: number }>({ start: now });
  useEffect(() => {
    const ticking = setInterval(() => setNow(Date.now()), 250);
    return () => clearInterval(ticking);
  }, []);
  const seconds = Math.floor(((pausedAt ?? now) - start) / 1000);
  const paused = pausedAt !== undefined;
  return (
    <>
      <time>{new Date(now).toLocaleTimeString([], { timeStyle: "short" })}</time>
      <span role="timer" aria-label="Time spoken">
        {Math.floor(seconds / 60)}:{String(seconds % 60).padStart(2, "0")}
      </span>
      <IconButton
        icon={paused ? Play : Pause}
        binding={{ name: paused ? "Resume the timer" : "Pause the timer", keys: [] }}
        onClick={() => setClock(paused ? { start: start + now - pausedAt } : { start, pausedAt: now })}
      />
      <IconButton
        icon={RotateCcw}
        binding={{ name: "Reset the timer", keys: [] }}
        onClick={() => setClock({ start: now, pausedAt: paused ? now : undefined })}
      />
    </>
  );
}
