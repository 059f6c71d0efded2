// Puts the cursor in the first field of a form that adds something. Django's own script does so
// even when it loads late, and takes the cursor from someone who is already typing.

if (document.activeElement === document.body) {
  const fields = document.querySelectorAll(
    "#content-main form :is(button, input, select, textarea)",
  );
  [...fields].find((field) => !field.disabled && field.offsetParent)?.focus();
}
