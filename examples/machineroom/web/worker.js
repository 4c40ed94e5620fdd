// Runs the machine off the page's thread, in slices, and takes requests in between.

import './wasm_exec.js';

const sliceMilliseconds = 50;
const mostStepsBetweenLooks = 1000; // at the clock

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
  if (room.running()) timer ??= setTimeout(runSlice, 0, room);
}

function runSlice(room) {
  let pause = 0;
  if (stepsPerSecond > 0) {
    const steps = Math.ceil(stepsPerSecond * sliceMilliseconds / 1000);
    room.advance(steps);
    pause = 1000 * steps / stepsPerSecond;
  } else {
    // One instruction may wind a whole reel, so the stride starts short.
    const end = performance.now() + sliceMilliseconds;
    for (let steps = 1; room.running() && performance.now() < end; steps = Math.min(2 * steps, mostStepsBetweenLooks)) {
      room.advance(steps);
    }
  }
  postMessage({ view: room.view() });
  timer = room.running() ? setTimeout(runSlice, pause, room) : null;
}
