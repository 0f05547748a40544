import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { connectStores } from "./stores/connect.ts";
import "./views/base.css";
import { App } from "./views/App.tsx";

connectStores();
createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
