// Starts the page. Each module below looks after one cabinet.

import { byId } from './dom.js';
import { ask, dismiss } from './machine.js';
import { showDeck } from './cards.js';
import { showSource } from './editor.js';
import './console.js';
import './storage.js';
import './printer.js';
import './teleprinter.js';
import './tapes.js';

const job = byId('job');
const speed = byId('speed');
let turns = 0;

// The cabinets take no input meanwhile: it would go to one program with another's text.
async function enter() {
  const cabinets = document.querySelector('main');
  const turn = ++turns;
  dismiss();
  cabinets.inert = true;
  if (await ask('job', { n: job.selectedIndex })) await Promise.all([showSource(), showDeck()]);
  cabinets.inert = turn !== turns;
}

const setSpeed = () => ask('speed', { n: Number(speed.value) });

byId('dismiss').addEventListener('click', dismiss);
job.addEventListener('change', enter);
speed.addEventListener('change', setSpeed);

// The first request enters a room, so that every later one has a room to act on.
job.append(new Option('Loading…'));
enter();
setSpeed();
const { titles } = await ask('titles');
job.replaceChildren(...titles.map((title, n) => new Option(title, n)));
