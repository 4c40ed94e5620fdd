// The line printer. Only a few pages are ever in the document; the rest stay in the worker.

import { byId, count, element, enable, onPress, setText, whenChanged } from './dom.js';
import { download } from './files.js';
import { ask, onView } from './machine.js';

const foldHeight = 16;

const paper = byId('paper');
const pageInput = byId('page');
let page = 0;

const turnTo = n => ask('turnTo', { n });

onPress(byId('page-back'), () => turnTo(page - 1));
onPress(byId('page-on'), () => turnTo(page + 1));
onPress(byId('page-latest'), () => turnTo(0));
onPress(byId('save-report'), () => download('report.txt', 'report'));
pageInput.addEventListener('change', () => turnTo(Math.min(Math.max(Math.trunc(pageInput.value), 1), 1e9)));

function sheet(text, number) {
  const node = element('div', 'sheet', element('pre', '', text));
  node.dataset.page = number;
  return node;
}

const drawPaper = whenChanged((first, shown) => {
  paper.replaceChildren(...(shown.length ? shown : ['']).map((text, i) => sheet(text, first + i)));
});

// Brings the chosen page to the top, or else the last line printed to the bottom.
const scroll = whenChanged((page, first, latest) => {
  const current = paper.children[page - first];
  if (!current) return paper.scrollTo(0, 0);
  const printed = current.firstChild.offsetHeight;
  paper.scrollTop = current.offsetTop + (latest === null ? -foldHeight : printed + 30 - paper.clientHeight);
});

onView(({ report }) => {
  const turned = page !== report.page;
  page = report.page;
  paper.style.setProperty('--columns', Math.max(report.width, 80));
  drawPaper(report.first, report.shown);
  scroll(page, report.first, report.following ? report.shown.at(-1) ?? '' : null);
  const typing = document.activeElement === pageInput;
  if (!typing || turned && !report.following) pageInput.value = page || '';
  setText(byId('pages'), count(report.pages));
  enable(byId('page-back'), page > 1);
  enable(byId('page-on'), page < report.pages);
  enable(byId('page-latest'), !report.following);
  enable(byId('save-report'), report.pages > 0);
});
