// Improving: the brief, the search as it runs, and its result.

import {Brush, pageType} from './brush.js';
import {button, byId, fill, isStale, make, typed} from './dom.js';
import {change, number, sentence} from './format.js';
import {ink} from './palette.js';
import {focusBoard, searchHere, selection, state, undecided} from './state.js';
import {act, decide} from './sync.js';

/** @import {Search} from '../types.js' */

const sequencer = () => typed('brief-sequencer', HTMLSelectElement);
const field = (/** @type {string} */ name) => typed(`brief-${name}`, HTMLInputElement);

/** Offers the selected stretch, or else the whole day. */
export function openBrief() {
  const {units, sequencers} = state.day;
  if (undecided() || !sequencers) return;
  const chosen = sequencer().value;
  sequencer().replaceChildren(...sequencers.map(({name}) => make('option', {value: name}, name)));
  sequencer().value = (sequencers.find(s => s.name === chosen) ?? sequencers.find(s => s.time_limit) ?? sequencers[0]).name;
  const positions = selection().flatMap(unit => state.positions.get(unit) ?? []);
  const [first, last] = positions.length > 1 ? [positions[0], positions.at(-1)] : [1, units.length];
  Object.assign(field('first'), {value: first, max: units.length});
  Object.assign(field('last'), {value: last, max: units.length});
  showDefaultLimit();
  byId('brief').hidden = false;
  button('brief-run').focus();
}

export function closeBrief() {
  byId('brief').hidden = true;
}

function showDefaultLimit() {
  field('seconds').placeholder = String(state.day.sequencers?.find(s => s.name === sequencer().value)?.time_limit ?? 'no limit');
}

let starting = false;

/** @param {Event} event */
async function run(event) {
  event.preventDefault();
  const [first, last, seconds] = ['first', 'last', 'seconds'].map(name => field(name).valueAsNumber || undefined);
  if (starting) return;
  starting = true;
  if (await act({action: 'improve', day: state.open, sequencer: sequencer().value, first, last, seconds})) closeBrief();
  starting = false;
}

export function listenToSearch() {
  byId('brief').addEventListener('submit', run);
  sequencer().addEventListener('change', showDefaultLimit);
  button('brief-close').addEventListener('click', closeBrief);
  for (const action of /** @type {const} */ (['stop', 'accept', 'drop'])) button(action).addEventListener('click', () => decide(action));
}

/** Plots the first priority that has changed, against what the plan has. @param {Search} search */
function plot({progress = [], result, seconds, time_limit: limit = 0, running}) {
  const {pen, width, height, rem} = new Brush(typed('search-chart', HTMLCanvasElement), {left: 0, span: 1}, pageType());
  const priorities = result?.scores.filter(score => score.kind === 'priority') ?? [];
  const changed = priorities.findIndex(score => change(score.value, score.before) !== 0);
  const level = changed < 0 ? priorities.length - 1 : changed;
  if (level < 0) return;
  const {before = 0, value} = priorities[level];
  const values = [before, ...progress.map(gain => gain.objective[level])];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const x = (/** @type {number} */ time) => (width * time) / Math.max(seconds, running ? limit : 0, 0.001);
  const y = (/** @type {number} */ score) => rem + ((height - rem - 2) * (high - score)) / (high - low || 1);
  pen.fillStyle = ink('ink-ground').text;
  pen.fillRect(0, y(before), width, 0.6);
  pen.textAlign = 'right';
  pen.fillText(`priority ${level + 1}: ${number(before)} → ${number(value)}`, width, rem / 2);
  pen.beginPath();
  progress.forEach((gain, i) => {
    pen.lineTo(x(gain.seconds), y(values[i + 1]));
    pen.lineTo(x(progress[i + 1]?.seconds ?? seconds), y(values[i + 1]));
  });
  Object.assign(pen, {strokeStyle: ink('c1').fill, lineWidth: 2});
  pen.stroke();
}

const verdicts = {better: '✓ Better than the plan.', equal: 'No better than the plan.', worse: '✕ Worse than the plan.'};

/** Hard rules count first, so the verdict may go against the priorities that are plotted. @param {Search} search */
function ground({result}) {
  const hard = (result?.scores ?? []).reduce((sum, score) => sum + (score.kind === 'hard' ? change(score.value, score.before) : 0), 0);
  return hard === 0 ? '' : `It breaks the hard rules ${hard < 0 ? 'less' : 'more'}, which counts first.`;
}

let phase = '';

export function drawSearch() {
  const search = searchHere();
  const before = phase;
  phase = search ? (search.running ? 'running' : 'ended') : '';
  byId('search').hidden = !search;
  if (isStale(byId('brief'), [state.open, state.day.units.length])) closeBrief(); // its positions no longer mean the same
  if (search) {
    const {running, compared, message, seconds, time_limit: limit} = search;
    fill(byId('search-title'), [search], () => [search.sequencer, ' ', make('small', {}, `${search.first} to ${search.last} · ${seconds.toFixed(1)} s`)]);
    const time = typed('search-time', HTMLProgressElement);
    time.hidden = !running;
    if (limit) time.value = seconds / limit;
    else time.removeAttribute('value');
    fill(byId('search-text'), [running, compared, message, ground(search)], () => [
      make('b', {class: compared && {better: 'good', equal: '', worse: 'bad'}[compared]}, compared ? verdicts[compared] : running ? 'Searching…' : 'No sequence.'),
      ground(search) && make('p', {}, ground(search)),
      message && make('p', {}, message.startsWith(search.sequencer) ? message : sentence(message)),
    ]);
    button('stop').hidden = !running;
    button('accept').hidden = running || !compared;
    plot(search);
  }
  // The focus follows, unless the planner has put it elsewhere.
  const focus = document.activeElement;
  if (phase === before || !(focus === document.body || focus?.closest('#brief, #search'))) return;
  if (!search) focusBoard();
  else button(search.running ? 'stop' : search.compared === 'better' ? 'accept' : 'drop').focus();
}
