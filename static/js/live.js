// Redraws parts of a page in place. Without this script the same links load the whole page.
//
// A link within a [data-live] part that only changes the query redraws those parts, which steps
// through periods and floors. A [data-checking] link is followed at once, for the [data-checked].

import { openPlans } from "./plan.js";

let pending;

async function redraw(selector, url, signal) {
  const response = await fetch(url, { signal });
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const parts = [...document.querySelectorAll(selector)];
  if (!parts.every((part) => page.getElementById(part.id))) throw new Error("Another page came.");
  for (const part of parts) part.replaceWith(page.getElementById(part.id));
}

async function step(url) {
  pending?.abort();
  pending = new AbortController();
  const focused = document.activeElement.id;
  await redraw("[data-live]", url, pending.signal);
  history.replaceState(null, "", url);
  openPlans(document);
  (document.getElementById(focused) ?? document.querySelector("#picture a"))?.focus({ preventScroll: true });
  document.getElementById("picture").scrollIntoView({ block: "nearest" });
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("[data-live] a[href]:not([download])");
  if (!link || link.pathname !== location.pathname || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  step(link.href).catch((error) => error.name === "AbortError" || location.assign(link.href));
});

const checking = document.querySelector("[data-checking]");
// If that fails, the link is still there to follow.
if (checking) redraw("[data-checked]", checking.href).catch(() => {});
