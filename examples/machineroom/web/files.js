// Uploads and downloads. Files go to the worker, and never leave the browser.

import { ask, complain, dismiss } from './machine.js';

const maxUploadMiB = 128;

// Sends each file chosen in input with the request op if mayReplace agrees, and calls
// done if it is taken.
export function onUpload(input, op, { details, mayReplace, done }) {
  input.addEventListener('change', async () => {
    const [file] = input.files;
    if (!file) return;
    dismiss();
    const bytes = await read(file);
    input.value = ''; // so that the same file can be chosen again
    if (bytes && mayReplace() && await ask(op, { ...details, text: file.name }, bytes)) done?.();
  });
}

async function read(file) {
  try {
    if (file.size > maxUploadMiB << 20) throw new Error(`it is over the limit of ${maxUploadMiB} MiB`);
    return new Uint8Array(await file.arrayBuffer());
  } catch (error) {
    complain(`${file.name} cannot be read: ${error.message}. Nothing has changed.`);
    return null;
  }
}

export function save(name, contents) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([contents], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(URL.revokeObjectURL, 60_000, link.href);
}

// Saves the bytes that the request op gives.
export async function download(name, op, details) {
  const reply = await ask(op, details);
  if (reply) save(name, reply.bytes);
}
