// Helpers for the page. Everything goes in as text: nothing here parses markup.

export const byId = id => document.getElementById(id);

export const count = n => n.toLocaleString('en-US');

export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

export function svgElement(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export const fromTemplate = id => byId(id).content.firstElementChild.cloneNode(true);

// Leaves equal text alone, which keeps a selection and keeps a live region quiet.
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

// A disabled button would drop the keyboard's focus, so it is only marked as such.
export function enable(button, on) {
  button.setAttribute('aria-disabled', !on);
}

export function onPress(button, action) {
  button.addEventListener('click', () => button.getAttribute('aria-disabled') === 'true' || action());
}

// Wraps draw so that it is skipped when its arguments are as they last were.
export function whenChanged(draw) {
  let last;
  return (...args) => {
    const key = JSON.stringify(args);
    if (key === last) return;
    last = key;
    draw(...args);
  };
}
