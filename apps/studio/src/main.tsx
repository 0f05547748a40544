import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { connectStores } from "./stores/connect.ts";
import { App } from "./views/App.tsx";
import "./views/base.css";

connectStores();
createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
