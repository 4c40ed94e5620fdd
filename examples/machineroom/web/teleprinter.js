// The teleprinter, and the machine's notices beneath it.

import { byId, element, whenChanged } from './dom.js';
import { ask, onView } from './machine.js';

const keys = byId('keys');

byId('keyboard').addEventListener('submit', async event => {
  event.preventDefault();
  const line = keys.value;
  keys.value = '';
  if (!await ask('type', { text: line + '\n' })) keys.value ||= line;
});

const drawRoll = whenChanged(text => {
  byId('typed').textContent = text;
  byId('roll').scrollTop = byId('roll').scrollHeight;
});

const drawNotices = whenChanged(notices => {
  const list = byId('notices');
  list.replaceChildren(...notices.map(text => element('li', '', text)));
  list.scrollTop = list.scrollHeight;
});

// A question draws the focus to the keyboard, unless the operator is busy elsewhere.
let started = false;
for (const id of ['run', 'continue']) byId(id).addEventListener('click', () => started = true);

onView(({ state, typed, notices }) => {
  drawRoll(typed);
  drawNotices(notices);
  if (state === 'asking' && started && document.activeElement.matches('body, #run, #continue')) {
    started = false;
    keys.focus();
  }
});
