// The magnetic tape and DECtape units.

import { byId, count, fromTemplate, onPress, setText, svgElement, whenChanged } from './dom.js';
import { download, onUpload } from './files.js';
import { ask, onView } from './machine.js';

const reelFeet = 2400;
const hubRadius = 19;
const fullRadius = 46;

const allUnits = byId('all-units');
allUnits.addEventListener('change', () => byId('drives').classList.toggle('all', allUnits.checked));

// The area of a pack of tape goes with its length.
const packRadius = share => Math.sqrt(hubRadius ** 2 + share * (fullRadius ** 2 - hubRadius ** 2));

// Returns where the tape leaves a pack for its roller. The left side is -1, and the right 1.
function tangent(radius, side) {
  const [across, down] = [-21, 65]; // from the hub to the roller
  const angle = Math.atan2(down, across) - Math.acos(radius / Math.hypot(across, down));
  return `${120 + side * (60 + radius * Math.cos(angle))} ${54 + radius * Math.sin(angle)}`;
}

function describe({ unit, position, length, feet, endPoint }) {
  if (unit.dectape) return `Block ${position} of ${length}`;
  const place = position === 0 ? 'Load point' : `${feet.toFixed(1)} ft`;
  if (length === 0) return 'Load point\nNothing recorded';
  return `${endPoint ? 'End point' : place}\nBlock ${count(position)} of ${count(length)}`;
}

// Adds a unit to the page, and returns the function that draws it.
function newDrive(unit) {
  const node = fromTemplate('drive');
  const part = selector => node.querySelector(selector);
  const kind = unit.dectape ? 'dectape' : 'tape';
  const title = `${unit.dectape ? 'DECtape' : 'Tape'} ${unit.number}`;
  node.id = kind + unit.number;
  node.classList.add(kind);
  part('h3 b').textContent = title;

  const labels = {
    progress: 'Position of', '[type=file]': 'Load an image on', '.save': 'Save the image of',
    '.blank': 'Blank reel for', '.lock': 'Lock against writing:',
  };
  for (const [selector, label] of Object.entries(labels)) part(selector).setAttribute('aria-label', `${label} ${title}`);
  let unsaved = false;
  const mayReplace = () => !unsaved || confirm(`The reel on ${title} has not been saved. Throw it away?`);
  onUpload(part('[type=file]'), 'mount', { details: { unit }, mayReplace });
  onPress(part('.save'), () => download(node.id + (unit.dectape ? '.dt' : '.tap'), 'image', { unit }));
  onPress(part('.blank'), () => mayReplace() && ask('mountBlank', { unit }));
  part('.lock').addEventListener('change', event => ask('protect', { unit, on: event.target.checked }));

  const spokes = [...node.querySelectorAll('.spokes')];
  for (const reel of spokes) {
    reel.append(
      ...[0, 120, 240].map(angle => svgElement('path', { d: 'M-9-16L-19-46A50 50 0 0 1 19-46L9-16z', transform: `rotate(${angle})` })),
      svgElement('circle', { r: hubRadius - 1, class: 'hub' }),
      svgElement('circle', { r: 9, class: 'knob' }),
      svgElement('rect', { x: -1.5, y: -8, width: 3, height: 8, class: 'pointer' }));
  }
  byId('drives').append(node);

  return whenChanged(drive => {
    unsaved = drive.unsaved;
    node.classList.toggle('idle', !drive.used && unit.number > 2);
    setText(part('.reel-name'), drive.name || 'scratch reel');
    setText(part('.position'), describe(drive));
    setText(part('.glimpse'), drive.glimpse);
    part('.lock').checked = drive.locked;
    part('progress').value = drive.position / Math.max(drive.length, 1);

    const share = Math.min(unit.dectape ? drive.position / drive.length : drive.feet / reelFeet, 1);
    const [left, right] = [packRadius(1 - share), packRadius(share)];
    node.querySelectorAll('.pack').forEach((pack, i) => pack.setAttribute('r', i ? right : left));
    part('.ribbon').setAttribute('d', `M${tangent(left, -1)}L81 119H159L${tangent(right, 1)}`);
    spokes.forEach((reel, i) => reel.style.rotate = `${-drive.position * (i ? 71 : 43) + 25 * i}deg`);
  });
}

let drives;

onView(view => {
  drives ??= view.drives.map(drive => newDrive(drive.unit));
  view.drives.forEach((drive, n) => drives[n](drive));
});
