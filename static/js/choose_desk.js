// Ties the map to the list of free desks: choosing on either shows on both.

const form = document.getElementById("choose-desk");
const desks = new Map();
for (const desk of form?.querySelectorAll(".desk.marked") ?? []) {
  desks.set(desk.querySelector("text").textContent, desk);
}
const choices = [...(form?.querySelectorAll("input[name=place]") ?? [])];

function show() {
  for (const choice of choices) {
    desks.get(choice.dataset.name)?.classList.toggle("chosen", choice.checked);
  }
}

for (const choice of choices) {
  choice.addEventListener("change", show);
  desks.get(choice.dataset.name)?.addEventListener("click", () => choice.click());
}
show();
