// What the Python pane shows until Python is ready.

import { byId } from "./dom.js";

const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

export function showProgress(loaded, total) {
  if (loaded < total) {
    Object.assign(byId("progress"), { max: total, value: loaded });
    byId("loading-detail").textContent = `${megabytes(loaded)} of ${megabytes(total)} MB`;
  } else {
    byId("progress").removeAttribute("value");
    byId("loading-text").textContent = "Starting Python…";
    byId("loading-detail").textContent = "It runs here in your browser. Your program is sent nowhere.";
  }
}

export function showReady() {
  byId("loading").hidden = true;
  byId("python").hidden = false;
}

export function showLoadFailure(error) {
  const advice =
    location.protocol === "file:"
      ? "Open the playground through a web server, not as a file."
      : "Check your connection, then reload the page.";
  byId("loading").replaceChildren(`Python could not be loaded: ${error.message}. ${advice}`);
  byId("loading").role = "alert";
}
