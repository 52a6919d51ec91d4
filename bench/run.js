// `npm run bench`: installs what is missing, builds the viewer, and hands over to bench/main.py.
import { install, run, VENV_PYTHON } from "../scripts/environment.js";

await install();
const passed =
  run("npm", "run", "--silent", "build:viewer") &&
  run(VENV_PYTHON, "bench/main.py", ...process.argv.slice(2));
process.exitCode = passed ? 0 : 1;
