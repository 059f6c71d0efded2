// The guided check: keeps the map on the option in hand, and turns a click on it into an answer.

const form = document.getElementById("check");
const floors = document.getElementById("floor");
const maps = [...form.querySelectorAll(".map")];

function showFloor(name) {
  floors.value = name;
  for (const map of maps) map.hidden = map.dataset.floor !== name;
}

function pointOut({ dataset }) {
  const own = dataset.floors.split("\n").filter(Boolean);
  if (!own.includes(floors.value)) showFloor(own[0]);
  for (const pin of form.querySelectorAll(".pin")) {
    pin.classList.toggle("current", pin.querySelector("text").textContent === dataset.pin);
  }
}

floors.addEventListener("change", () => showFloor(floors.value));

for (const option of form.querySelectorAll(".option")) {
  for (const event of ["focusin", "click"]) option.addEventListener(event, () => pointOut(option));
}

for (const map of form.querySelectorAll(".map.answers svg")) {
  map.addEventListener("click", ({ clientX, clientY }) => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(map.getScreenCTM().inverse());
    form.elements.click.value = `${x} ${y}`;
    form.requestSubmit();
  });
}

// A browser restores hidden fields on going back, which would repeat the click.
addEventListener("pageshow", () => {
  form.elements.click.value = "";
  showFloor(floors.value);
});
