// The registers and labelled fields, with what the last move changed marked.

import { byId, element, whenChanged } from './dom.js';
import { onView } from './machine.js';

const emptyRegister = { accumulator: '+0', overflow: false, index: 0, counter: 0, switch: false };

const spell = register => [
  register.accumulator + (register.overflow ? ' ov' : ''),
  String(register.index),
  String(register.counter),
  register.switch ? 'on' : '–',
];

function heading(text) {
  const cell = element('th', '', text);
  cell.scope = 'row';
  return cell;
}

const drawRegisters = whenChanged((registers, before) => {
  const empty = spell(emptyRegister);
  byId('registers').replaceChildren(...Array.from({ length: 15 }, (_, n) => {
    const was = spell(before[n] ?? emptyRegister);
    const cells = spell(registers[n] ?? emptyRegister).map((text, i) =>
      element('td', text === empty[i] ? 'zero' : '', text === was[i] ? text : element('mark', '', text)));
    return element('tr', '', heading(n + 1), ...cells);
  }));
});

// Splits text into runs, and marks those that differ from was.
function markChanges(text, was) {
  const runs = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    const changed = text[start] !== was[start];
    while (end < text.length && (text[end] !== was[end]) === changed) end++;
    runs.push(changed ? element('mark', '', text.slice(start, end)) : text.slice(start, end));
  }
  return runs;
}

const drawFields = whenChanged((fields, before) => {
  byId('fields').replaceChildren(...fields.map((field, n) => {
    const row = element('tr', field.part ? 'part' : '', heading(field.name),
      element('td', '', element('span', '', ...markChanges(field.text, before[n].text)), element('i', '', field.value)));
    row.dataset.name = field.name;
    return row;
  }));
});

// After a step, what it changed should be in sight.
const revealChange = whenChanged(() => {
  const list = byId('field-list');
  const changes = [...list.querySelectorAll('tr:has(mark)')];
  const inSight = row => row.offsetTop >= list.scrollTop && row.offsetTop + row.offsetHeight <= list.scrollTop + list.clientHeight;
  if (changes.length > 0 && !changes.some(inSight)) list.scrollTop = changes[0].offsetTop;
});

onView(({ state, storage, before, console: { steps } }) => {
  drawRegisters(storage.registers, before.registers);
  drawFields(storage.fields, before.fields);
  if (state === 'paused') revealChange(steps);
});
