// The two ways to take a program away: a link to its source, and a file of its Python.

import { byId, element, warn } from "./dom.js";
import { toFragment } from "./link.js";

const LONG_LINK = 8_000;

export async function share(program) {
  let link;
  try {
    link = new URL(await toFragment(program), location.href).href;
  } catch (error) {
    return warn(error.message);
  }
  byId("share-link").value = link;
  byId("share-status").textContent = "";
  byId("share-close").onclick = () => byId("share-dialog").close();
  byId("share-dialog").showModal();
  byId("share-link").select();
  const advice =
    link.length > LONG_LINK ? " It is long, and some chat and mail programs may cut it short." : "";
  byId("share-status").textContent =
    ((await copy(link)) ? "The link is copied." : "Copy the link above.") + advice;
}

/** Browsers offer the clipboard only over HTTPS or on loopback, and may refuse it even there. */
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

export function download(python) {
  const href = URL.createObjectURL(new Blob([python], { type: "text/x-python" }));
  Object.assign(element("a", ""), { href, download: "main.py" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
