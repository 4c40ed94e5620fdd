// The source editor: a transparent textarea over a coloured copy of its text.

import { byId, element, onPress, setText, whenChanged } from './dom.js';
import { onUpload, save } from './files.js';
import { ask, onView } from './machine.js';
import { guard } from './unsaved.js';

const maxColouredLines = 3000;

const editor = byId('editor');
const source = byId('source');
const gutter = byId('gutter');
const name = byId('source-name');
const { release, mayReplace } = guard(source, 'source');

export async function showSource() {
  const texts = await ask('texts');
  setText(name, texts.name);
  source.value = texts.source;
  source.setSelectionRange(0, 0);
  drawText();
  editor.scrollTo(0, 0);
}

const lineHeight = () => parseFloat(getComputedStyle(source).lineHeight);
const caretLine = () => source.value.slice(0, source.selectionStart).split('\n').length;
const toggleBreakpoint = line => ask('breakpoint', { n: line });

function drawText() {
  const lines = source.value.split('\n');
  setText(byId('numbers'), lines.map((_, i) => i + 1).join('\n'));
  const parts = lines.length > maxColouredLines ? [source.value + '\n'] : lines.flatMap(colour);
  byId('ink').replaceChildren(...parts);
}

function colour(line, index) {
  if (index === 0) return [element('b', '', line), '\n'];
  const [, label = '', rest] = line.match(/^(\w+,)?(.*)$/s);
  const comment = /\btext\s/i.test(rest) ? -1 : rest.search(/(^|\s)\//);
  const end = comment < 0 ? rest.length : comment;
  return [label && element('b', '', label), rest.slice(0, end), comment < 0 ? '' : element('i', '', rest.slice(end)), '\n'];
}

source.addEventListener('input', () => {
  drawText();
  ask('edit', { text: source.value });
});

// The textarea is as large as its text, and only the box around it should scroll.
source.addEventListener('scroll', () => source.scrollTo(0, 0));

// Tab types a tab only once editing has begun, so passing through changes nothing.
let editing = false;
for (const type of ['input', 'pointerdown']) source.addEventListener(type, () => editing = true);
source.addEventListener('blur', () => editing = false);
source.addEventListener('keydown', event => {
  if (event.key === 'Escape') {
    editing = false;
  } else if (event.key === 'F9') {
    event.preventDefault();
    toggleBreakpoint(caretLine());
  } else if (event.key === 'Tab' && editing && !event.shiftKey) {
    event.preventDefault();
    document.execCommand('insertText', false, '\t'); // the one way that undo knows of
  }
});

gutter.addEventListener('click', event => {
  toggleBreakpoint(Math.floor((event.clientY - gutter.getBoundingClientRect().top) / lineHeight()) + 1);
});
onPress(byId('toggle-breakpoint'), () => toggleBreakpoint(caretLine()));
onPress(byId('save-source'), () => {
  save(name.textContent, source.value);
  release();
});
onUpload(byId('source-file'), 'loadSource', {
  mayReplace,
  done() {
    release();
    showSource();
  },
});

function reveal(line) {
  const top = (line - 1) * lineHeight();
  if (top < editor.scrollTop || top + 2 * lineHeight() > editor.scrollTop + editor.clientHeight) {
    editor.scrollTop = top - Math.round(editor.clientHeight / 2 / lineHeight()) * lineHeight();
  }
}

function goTo(line) {
  const offset = source.value.split('\n', line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  source.setSelectionRange(offset, offset);
  source.focus({ preventScroll: true });
  editing = true;
  reveal(line);
}

function mark(className, line, ...children) {
  const node = element('div', className, ...children);
  node.dataset.line = line;
  node.style.setProperty('--line', line);
  return node;
}

const severity = problem => problem.warning ? 'warning' : 'error';

const drawMarks = whenChanged((line, problems, breakpoints) => {
  const placed = problems.filter(problem => problem.line > 0);
  byId('marks').replaceChildren(
    ...placed.map(problem => mark(severity(problem), problem.line)),
    line > 0 ? mark('current', line) : '');
  byId('dots').replaceChildren(
    ...placed.map(problem => mark(severity(problem), problem.line)),
    line > 0 ? mark('current', line) : '',
    ...breakpoints.map(at => mark('breakpoint', at)));
  setText(byId('breakpoints'), breakpoints.length ? `Breakpoints: ${breakpoints.join(', ')}` : '');
});

const drawProblems = whenChanged(problems => {
  byId('problems').replaceChildren(...problems.map(problem => {
    const where = problem.line > 0 ? `Line ${problem.line}` : 'Source';
    const button = element('button', severity(problem), element('b', '', `${where}, ${severity(problem)}`), ' ', problem.text);
    onPress(button, () => goTo(Math.max(problem.line, 1)));
    return element('li', '', button);
  }));
});

let currentLine = 0;
let lastSteps = 0;

onView(({ state, line, problems, breakpoints, console: { steps } }) => {
  // At full speed the line would only flicker.
  const blurred = state === 'running' && byId('speed').value === '0';
  const shown = blurred ? 0 : line;
  drawMarks(shown, problems, breakpoints);
  drawProblems(problems);
  if (shown > 0 && state !== 'ready' && (shown !== currentLine || steps !== lastSteps)) reveal(shown);
  currentLine = shown;
  lastSteps = steps;
});
