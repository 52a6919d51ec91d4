import { run } from "./main.js";

await run();
// A request left dangling by a toolkit client would keep the step open, so leave once the log is flushed.
process.stdout.write("", () => process.exit());
