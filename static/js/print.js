// Makes the buttons that print a page work.

for (const button of document.querySelectorAll("[data-print]")) button.addEventListener("click", () => print());
