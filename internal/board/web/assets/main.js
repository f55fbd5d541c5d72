// Wires the page together.

import {drawAddress, followAddress} from './address.js';
import {drawBacklog} from './backlog.js';
import {listenToComparison, openComparison} from './comparison.js';
import {drawDays} from './days.js';
import {button, byId, dialog, typed} from './dom.js';
import {hold, listBest, togglePin} from './edit.js';
import {drawHeader} from './header.js';
import {drawInspector} from './inspector.js';
import {listenToKeys} from './keyboard.js';
import {drawList, listenToList, showList} from './list.js';
import {openHistory, openPublished} from './lists.js';
import {drawNotices} from './notices.js';
import {listenToPointer} from './pointer.js';
import {drawPromise, listenToPromise, openPromise} from './promise.js';
import {drawPublishing, openPublishing, save} from './publish.js';
import {drawReasons} from './reasons.js';
import {drawReview} from './review.js';
import {drawScores} from './scores.js';
import {drawSearch, listenToSearch, openBrief} from './search.js';
import {find} from './select.js';
import {focusBoard, onChange, state, update} from './state.js';
import {act, decide, inOrder, watch} from './sync.js';
import {drawTimeline} from './timeline.js';
import {showAll, zoom} from './viewport.js';
import {drawWeek} from './week.js';

onChange(drawNotices, () => {
  if (state.board.days.length === 0) return;
  // The lanes come last, as they fill the room that the rest leaves.
  for (const draw of [drawAddress, drawHeader, drawDays, drawWeek, drawList, drawScores, drawInspector, drawReasons, drawBacklog, drawSearch, drawReview, drawPublishing, drawPromise, drawTimeline]) draw();
});

// These wait for what was asked before them, as keys do.
for (const [id, click] of Object.entries({
  undo: () => act({action: 'undo'}),
  redo: () => act({action: 'redo'}),
  replan: () => act({action: 'replan'}),
  history: openHistory,
  standing: openPublished,
  promise: openPromise,
  compare: openComparison,
  publish: openPublishing,
  best: listBest,
  pin: togglePin,
  hold,
  release: () => act({action: 'release', units: [...state.selected]}),
})) button(id).addEventListener('click', () => inOrder(click));

for (const [id, click] of Object.entries({
  improve: openBrief,
  save,
  take: () => decide('accept'),
  halt: () => decide('stop'),
  leave: () => decide('drop'),
  help: () => dialog('keys').showModal(),
  'zoom-in': () => zoom(2),
  'zoom-out': () => zoom(0.5),
  'zoom-day': showAll,
  'to-list': () => showList(false),
  'to-lanes': () => update({showsList: false}),
})) button(id).addEventListener('click', () => click());

byId('find').addEventListener('submit', event => {
  const {value} = typed('find-text', HTMLInputElement);
  event.preventDefault();
  focusBoard(); // at once, or the next keys would go to the field
  inOrder(() => find(value));
});
new ResizeObserver(() => update()).observe(byId('lanes'));
addEventListener('popstate', followAddress);
listenToComparison();
listenToKeys();
listenToList();
listenToPointer();
listenToPromise();
listenToSearch();
watch(followAddress);
