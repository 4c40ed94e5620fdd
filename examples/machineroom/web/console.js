// The keys, the status line and notices, the lamps and the 18 switches.

import { byId, count, element, enable, onPress, setText, whenChanged } from './dom.js';
import { ask, dismiss, onView } from './machine.js';

const bits = 18;
const addressBits = 13;
const atRest = ['paused', 'stopped', 'asking', 'waiting', 'faulted'];

// The states in which each key works.
const keys = {
  run: ['ready', 'running', ...atRest],
  stop: ['running', 'asking'],
  continue: atRest,
  step: ['ready', ...atRest],
  stepBack: atRest,
};

function press(key) {
  dismiss();
  ask(key);
}

// The view may be a frame behind, so the room is left to ignore a key that does not apply.
for (const key of Object.keys(keys)) byId(key).addEventListener('click', () => press(key));

addEventListener('keydown', event => {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  press('run');
});

const isSet = (word, n) => (word >> (bits - 1 - n) & 1) === 1;

for (const id of ['address', 'word', 'lights']) {
  const unused = id === 'address' ? bits - addressBits : 0;
  byId(id).append(...Array.from({ length: bits }, (_, n) => element('i', n < unused ? 'unused' : '')));
}

function light(id, word, digits) {
  [...byId(id).children].forEach((lamp, n) => lamp.classList.toggle('lit', isSet(word, n)));
  setText(byId(`${id}-octal`), word.toString(8).padStart(digits, '0'));
}

const switches = Array.from({ length: bits }, (_, n) => {
  const toggle = element('button', 'toggle', element('i', ''), element('span', '', n));
  toggle.title = `Switch ${n}: ${['single step', 'reread', 'repunch'][n] ?? `sense switch ${n - 2}`}`;
  toggle.setAttribute('aria-label', toggle.title);
  toggle.setAttribute('role', 'switch');
  toggle.setAttribute('aria-checked', false);
  toggle.tabIndex = n === 0 ? 0 : -1;
  onPress(toggle, () => ask('flip', { n }));
  // The row is one stop for Tab, and the arrows move along it.
  toggle.addEventListener('focus', () => switches.forEach(other => other.tabIndex = other === toggle ? 0 : -1));
  toggle.addEventListener('keydown', event => {
    const to = switches[{ ArrowLeft: n - 1, ArrowRight: n + 1, Home: 0, End: bits - 1 }[event.key]];
    if (!to) return;
    event.preventDefault();
    to.focus();
  });
  return toggle;
});
byId('switches').append(...switches);

const drawNotices = whenChanged(notices => {
  const list = byId('notices');
  list.replaceChildren(...notices.map(text => element('li', '', text)));
  list.scrollTop = list.scrollHeight;
});

onView(({ state, status, notices, console: panel }) => {
  document.body.dataset.state = state;
  setText(byId('status'), status);
  drawNotices(notices);
  for (const [key, states] of Object.entries(keys)) enable(byId(key), states.includes(state));
  light('address', panel.address, 5);
  light('word', panel.word, 6);
  light('lights', panel.lights, 6);
  setText(byId('next'), panel.next);
  setText(byId('steps'), count(panel.steps));
  switches.forEach((toggle, n) => toggle.setAttribute('aria-checked', isSet(panel.switches, n)));
});
