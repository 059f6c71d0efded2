// Steps through periods and floors in place: a link within a [data-live] part that only changes
// the query redraws those parts. Without this script the same links load the page.

import { openPlans } from "./plan.js";

let pending;

async function show(url) {
  pending?.abort();
  pending = new AbortController();
  const response = await fetch(url, { signal: pending.signal });
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const parts = [...document.querySelectorAll("[data-live]")];
  if (!parts.every((part) => page.getElementById(part.id))) return location.assign(url);
  const focused = document.activeElement.id;
  for (const part of parts) part.replaceWith(page.getElementById(part.id));
  history.replaceState(null, "", url);
  openPlans(document);
  (document.getElementById(focused) ?? document.querySelector("#picture a"))?.focus({ preventScroll: true });
  document.getElementById("picture").scrollIntoView({ block: "nearest" });
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("[data-live] a[href]:not([download])");
  if (!link || link.pathname !== location.pathname || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  show(link.href).catch((error) => error.name === "AbortError" || location.assign(link.href));
});
