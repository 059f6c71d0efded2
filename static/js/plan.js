// On a narrow screen a floor plan keeps a size that can be read, and opens on the reader's place.

const NARROW_PIXELS = 600;
const PIXELS_A_METRE = 11;

export function openPlans(root) {
  for (const frame of root.querySelectorAll(".plan")) {
    const plan = frame.querySelector("svg");
    const width = plan.viewBox.baseVal.width * PIXELS_A_METRE;
    if (width <= frame.clientWidth || innerWidth >= NARROW_PIXELS) continue;
    frame.style.setProperty("--plan-width", `${width}px`);
    frame.classList.add("enlarged");
    const place = (plan.querySelector("[data-focus]") ?? plan.querySelector(".stroke") ?? plan).getBoundingClientRect();
    const view = frame.getBoundingClientRect();
    frame.scrollBy(
      place.left + place.width / 2 - view.left - view.width / 2,
      place.top + place.height / 2 - view.top - view.height / 2,
    );
  }
}

openPlans(document);
