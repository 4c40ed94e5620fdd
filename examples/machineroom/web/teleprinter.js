// The teleprinter.

import { byId, onPress, whenChanged } from './dom.js';
import { ask, onView } from './machine.js';

const keys = byId('keys');

byId('keyboard').addEventListener('submit', async event => {
  event.preventDefault();
  const line = keys.value;
  keys.value = '';
  if (!await ask('type', { text: line + '\n' })) keys.value ||= line;
});

// The Tab key is for moving on, so TYPEIN's tabulator has a button.
onPress(byId('bell'), () => {
  keys.setRangeText('\t', keys.selectionStart, keys.selectionEnd, 'end');
  keys.focus();
});

const drawRoll = whenChanged(text => {
  byId('typed').textContent = text;
  byId('roll').scrollTop = byId('roll').scrollHeight;
});

// A question draws the focus to the keyboard, unless the operator is busy elsewhere.
let started = false;
for (const id of ['run', 'continue']) byId(id).addEventListener('click', () => started = true);

onView(({ state, typed }) => {
  drawRoll(typed);
  if (state === 'asking' && started && document.activeElement.matches('body, #run, #continue')) {
    started = false;
    keys.focus();
  }
});
