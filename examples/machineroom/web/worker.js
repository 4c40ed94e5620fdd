// Runs the machine off the page's thread, in slices, and takes requests in between.

import './wasm_exec.js';

const sliceMilliseconds = 50;
const stepsBetweenLooks = 1000; // at the clock

let stepsPerSecond = 0; // 0 is full speed
let timer = null;

const started = start();
started.catch(reportError);

async function start() {
  const go = new Go();
  const response = await fetch('room.wasm');
  if (!response.ok) throw new Error(`room.wasm: ${response.status} ${response.statusText}`);
  const { instance } = await WebAssembly.instantiate(await response.arrayBuffer(), go.importObject);
  go.run(instance);
  return globalThis.machineRoom;
}

onmessage = ({ data: { request, bytes } }) => started.then(room => answer(room, request, bytes)).catch(reportError);

function answer(room, request, bytes) {
  switch (request.op) {
    case 'titles':
      return postMessage({ reply: { titles: room.titles } });
    case 'texts':
      return postMessage({ reply: JSON.parse(room.texts()) });
    case 'speed':
      stepsPerSecond = request.n;
      return postMessage({ reply: {} });
  }
  const reply = room.handle(JSON.stringify(request), bytes);
  postMessage({ reply, view: room.view() }, reply.bytes ? [reply.bytes.buffer] : []);
  if (room.advance(0)) timer ??= setTimeout(runSlice, 0, room);
}

function runSlice(room) {
  let running, pause = 0;
  if (stepsPerSecond > 0) {
    const steps = Math.ceil(stepsPerSecond * sliceMilliseconds / 1000);
    running = room.advance(steps);
    pause = 1000 * steps / stepsPerSecond;
  } else {
    const end = performance.now() + sliceMilliseconds;
    do running = room.advance(stepsBetweenLooks);
    while (running && performance.now() < end);
  }
  postMessage({ view: room.view() });
  timer = running ? setTimeout(runSlice, pause, room) : null;
}
