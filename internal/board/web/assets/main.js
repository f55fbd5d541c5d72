// Wires the page together.

import {drawBacklog} from './backlog.js';
import {drawDays} from './days.js';
import {button, byId, typed} from './dom.js';
import {hold, listBest, togglePin} from './edit.js';
import {drawHeader} from './header.js';
import {drawInspector} from './inspector.js';
import {listenToKeys} from './keyboard.js';
import {drawNotices} from './notices.js';
import {listenToPointer} from './pointer.js';
import {openPublishing, save} from './publish.js';
import {drawScores} from './scores.js';
import {drawSearch, listenToSearch, openBrief} from './search.js';
import {find} from './select.js';
import {onChange, state, update} from './state.js';
import {act, watch} from './sync.js';
import {drawTimeline} from './timeline.js';
import {showAll, zoom} from './viewport.js';
import {drawWeek} from './week.js';

onChange(drawNotices, () => {
  if (state.board.days.length === 0) return;
  // The lanes come last, as they fill the room that the rest leaves.
  for (const draw of [drawHeader, drawDays, drawWeek, drawScores, drawInspector, drawBacklog, drawSearch, drawTimeline]) draw();
});

for (const [id, click] of Object.entries({
  undo: () => act({action: 'undo'}),
  redo: () => act({action: 'redo'}),
  improve: openBrief,
  publish: openPublishing,
  save,
  help: () => typed('keys', HTMLDialogElement).showModal(),
  'zoom-in': () => zoom(2),
  'zoom-out': () => zoom(0.5),
  'zoom-day': showAll,
  best: listBest,
  pin: togglePin,
  hold,
})) button(id).addEventListener('click', () => click());

byId('find').addEventListener('submit', event => {
  event.preventDefault();
  find(typed('find-text', HTMLInputElement).value);
});
new ResizeObserver(() => update()).observe(byId('lanes'));
listenToKeys();
listenToPointer();
listenToSearch();
watch();
