// Shows under each limit the head counts that it comes to, and fills in the usual patterns.

const url = document.getElementById("policy-actions").dataset.headCounts;
const inputs = [...document.querySelectorAll("[data-limit]")];
const outputs = new Map(
  inputs.map((input) => [input.name, input.parentElement.appendChild(document.createElement("output"))]),
);
let latest = 0;

async function update() {
  const turn = ++latest;
  const query = new URLSearchParams(inputs.map((input) => [input.name, input.value]));
  const words = await (await fetch(`${url}?${query}`)).json();
  if (turn !== latest) return;
  for (const [name, output] of outputs) output.textContent = words[name];
}

for (const input of inputs) input.addEventListener("input", update);
update();

const patterns = document.getElementById("id_patterns");
const usual = [...document.querySelectorAll("[data-patterns]")];

function showChosen() {
  for (const button of usual) button.ariaPressed = button.dataset.patterns === patterns.value.trim();
}

for (const button of usual) {
  button.addEventListener("click", () => {
    patterns.value = button.dataset.patterns;
    showChosen();
  });
}
patterns.addEventListener("input", showChosen);
showChosen();
