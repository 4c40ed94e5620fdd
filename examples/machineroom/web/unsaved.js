// Asks before typing is thrown away. Each program of the menu has its own source and deck.

import { byId } from './dom.js';

const unsaved = new Set();

addEventListener('beforeunload', event => {
  if (unsaved.size > 0) event.preventDefault();
});

// Watches a textarea, whose contents are called what.
export function guard(textarea, what) {
  const key = () => `${what} ${byId('job').selectedIndex}`;
  textarea.addEventListener('input', () => unsaved.add(key()));
  return {
    release: () => unsaved.delete(key()),
    mayReplace: () => !unsaved.has(key()) || confirm(`Throw away your changes to the ${what}?`),
  };
}
