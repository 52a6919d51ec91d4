// Runs before `npm run dev`, so that it works in a new clone.
import { installPackages } from "./environment.js";

installPackages();
