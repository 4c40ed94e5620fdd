// The card reader and the punch. A card is drawn in hundredths of an inch.

import { byId, count, enable, fromTemplate, onPress, setText, svgElement, whenChanged } from './dom.js';
import { download, onUpload } from './files.js';
import { ask, onView } from './machine.js';
import { guard } from './unsaved.js';

const editableCards = 2000;

const columns = Array.from({ length: 80 }, (_, column) => (25.1 + 8.7 * column).toFixed(1));
const rows = Array.from({ length: 12 }, (_, row) => 25 + 25 * row); // 12, 11, then 0 to 9
const hole = { width: 5.5, height: 12.5 };

// Puts a card in bed, and returns the function that punches it.
function newCard(bed) {
  const svg = fromTemplate('card');
  const x = columns.join(' ');
  const digits = svg.querySelector('.digits');
  rows.slice(2).forEach((y, digit) => digits.append(svgElement('text', { x, y: y + 3.5 }, String(digit).repeat(80))));
  for (const y of [89.5, 315]) {
    digits.append(...columns.map((at, column) => svgElement('text', { x: at, y, class: 'column' }, column + 1)));
  }
  const interpreted = svg.querySelector('.interpreted');
  interpreted.setAttribute('x', x);
  bed.append(svg);

  return whenChanged(({ number, text, holes }) => {
    bed.classList.toggle('empty', number === 0);
    svg.setAttribute('aria-label', number ? `Card ${number}: ${text.trim() || 'blank'}` : 'No card');
    interpreted.textContent = text.replaceAll(' ', '\u00a0');
    const cuts = holes.flatMap((punches, column) => rows
      .filter((_, row) => punches >> (11 - row) & 1)
      .map(y => `M${columns[column]} ${y}m${-hole.width / 2} ${-hole.height / 2}h${hole.width}v${hole.height}h${-hole.width}z`));
    svg.querySelector('.holes').setAttribute('d', cuts.join(''));
  });
}

const drawRead = newCard(byId('reader-card'));
const drawPunched = newCard(byId('punch-card'));
const deck = byId('deck');
const { release, mayReplace } = guard(deck, 'deck');

export async function showDeck() {
  const { cards, partial } = await ask('texts');
  deck.value = cards;
  deck.setSelectionRange(0, 0);
  deck.readOnly = partial;
  byId('deck-note').hidden = !partial;
}

// The card under the caret is drawn, so holes appear as they are typed.
const pick = () => ask('pickCard', { n: deck.value.slice(0, deck.selectionStart).split('\n').length });

deck.addEventListener('input', () => {
  ask('typeCards', { text: deck.value });
  pick();
});
deck.addEventListener('click', pick);
deck.addEventListener('keyup', event => /^(Arrow|Page|Home|End)/.test(event.key) && pick());

function replaced() {
  release();
  return showDeck();
}

// A textarea crawls with a very long text, so that is taken as if it were a file.
deck.addEventListener('paste', async event => {
  const pasted = event.clipboardData.getData('text/plain');
  if (deck.readOnly || pasted.split('\n').length <= editableCards) return;
  event.preventDefault();
  const text = deck.value.slice(0, deck.selectionStart) + pasted + deck.value.slice(deck.selectionEnd);
  if (await ask('loadCards', { text: 'pasted deck' }, new TextEncoder().encode(text))) showDeck();
});

onUpload(byId('deck-file'), 'loadCards', { mayReplace, done: replaced });
onPress(byId('new-deck'), async () => {
  if (!mayReplace()) return;
  await ask('typeCards', { text: '' });
  await replaced();
  deck.focus();
});
onPress(byId('save-punched'), () => download('punched.txt', 'punched'));

const cards = n => n === 1 ? '1 card' : `${count(n)} cards`;

onView(({ reader, punched }) => {
  drawRead(reader.card);
  setText(byId('deck-name'), reader.name);
  setText(byId('card-number'), reader.card.number ? `Card ${count(reader.card.number)}` : 'The hopper is empty');
  setText(byId('cards-read'), `${count(reader.read)} of ${cards(reader.cards)} read`);
  setText(byId('misread'), reader.misread);

  drawPunched(punched);
  setText(byId('punched'), `${cards(punched.number)} punched`);
  enable(byId('save-punched'), punched.number > 0);
});
