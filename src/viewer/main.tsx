import { createRoot } from "preact/compat/client";
import "./fonts.js";
import "./theme.css";
import "./base.css";
import { App } from "./App.js";
import { Boundary } from "./Boundary.js";
import { watchAddress } from "./state/address-bar.js";
import { followServer } from "./state/live.js";
import { refresh, show } from "./state/store.js";

void refresh();
watchAddress(show);
followServer();

createRoot(document.getElementById("root")!).render(
  <Boundary what="The lecture">
    <App />
  </Boundary>,
);
