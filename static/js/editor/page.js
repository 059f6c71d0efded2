// Short ways to the elements of the editor's page.

export const byId = (id) => document.getElementById(id);

export const on = (id, type, listener) => byId(id).addEventListener(type, listener);

export const element = (tag, properties = {}) => Object.assign(document.createElement(tag), properties);

export function svgElement(tag, attributes = {}) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

export function onSubmit(id, listener) {
  on(id, "submit", (event) => {
    event.preventDefault();
    listener(event.target);
  });
}
