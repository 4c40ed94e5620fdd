// The page's end of the line to the worker, where the machine runs.

import { byId } from './dom.js';

const policy = globalThis.trustedTypes?.createPolicy('worker', { createScriptURL: () => 'worker.js' });
const worker = new Worker(policy?.createScriptURL('') ?? 'worker.js', { type: 'module' });

const waiting = []; // for replies, which come in the order of their requests
const painters = [];
let latest = null;

// Has paint called with the room's view, at most once a frame.
export function onView(paint) {
  painters.push(paint);
}

// Sends a request. If it is refused, says why and resolves to null.
export async function ask(op, details = {}, bytes = new Uint8Array()) {
  worker.postMessage({ request: { op, ...details }, bytes }, [bytes.buffer]);
  const reply = await new Promise(resolve => waiting.push(resolve));
  if (!reply.error) return reply;
  complain(`${reply.error}. Nothing has changed.`);
  return null;
}

export function complain(text) {
  byId('alert').hidden = false;
  byId('alert-text').textContent = text;
}

export function dismiss() {
  byId('alert').hidden = true;
}

worker.onmessage = ({ data: { reply, view } }) => {
  if (reply) waiting.shift()(reply);
  if (!view) return;
  if (!latest) requestAnimationFrame(paint);
  latest = view;
};

worker.onerror = event => {
  document.querySelector('main').inert = false; // so that the source can be saved
  complain(`The machine has failed: ${event.message ?? 'its files could not be loaded'}. Save your source and reload the page.`);
};

function paint() {
  // Go writes an empty list as null.
  const view = JSON.parse(latest, (_, value) => value ?? []);
  latest = null;
  for (const painter of painters) painter(view);
}
