// The lanes of the open day. Each is one canvas, so the page has as many elements for any number of orders.

import {Brush, pageType} from './brush.js';
import {byId, fill, isStale, make, retouch, typed} from './dom.js';
import {counted, delta, number, sentence} from './format.js';
import {stretchText} from './inspector.js';
import {showList} from './list.js';
import {paintClock, paintLine, paintOrders, paintOverview} from './paint-head.js';
import {paintAcross, paintRule, paintStation, paintValues} from './paint-lanes.js';
import {leadsOf, paintLead} from './paint-mix.js';
import {colourings, mainAttribute, scheme} from './palette.js';
import {nameOf, state, update, verdict} from './state.js';
import {length, view} from './viewport.js';

/** @import {Child} from './dom.js' */
/** @typedef {{kind: string, name: string, paint: (brush: Brush) => void, aside?: () => Child[], needs?: unknown[]}} Lane What it needs is besides the day and the view. */

/** @returns {{title: string, remark: string, lanes: Lane[]}[]} */
function groups() {
  const {attributes = [], rules = [], stations = [], launched, frozen} = state.day;
  const launches = () => [launched && make('button', {id: 'launched', click: () => showList(true)}, `◂ ${number(launched.length)} launched`)];
  return [
    {title: '', remark: '', lanes: [
      {kind: 'overview', name: 'In view', paint: paintOverview, needs: [length()]},
      {kind: 'clock', name: state.day.launches ? 'Launch and position' : 'Position', paint: paintClock, needs: [state.hand?.keeping]},
      ...launched || frozen > 0 || state.board.days[state.open].downtime ? [{kind: 'line', name: 'Line', paint: paintLine, aside: launches}] : [],
      {kind: 'orders', name: 'Orders, by', paint: paintOrders, aside: colourChoice, needs: [state.hand?.keeping, state.selected, state.cursor, mainAttribute()]},
    ]},
    {title: 'Rules', remark: 'Grey: the orders that a rule is about. Red or amber: broken. A click says why.', lanes: rules.map(rule => (
      {kind: 'rule', name: rule.name, paint: (/** @type {Brush} */ brush) => paintRule(brush, rule), aside: () => ruleScore(rule.name)}))},
    {title: 'Attributes', remark: '', lanes: attributes.map(name => (
      {kind: 'attribute', name, paint: (/** @type {Brush} */ brush) => paintValues(brush, name), aside: () => valueKey(name)}))},
    {title: 'Mix', remark: 'Each product against an even rate. Above the line: ahead. Below: behind.', lanes: (attributes.length > 0 ? [] : leadsOf(state.day)).map(lead => (
      {kind: 'product', name: lead.product, paint: (/** @type {Brush} */ brush) => paintLead(brush, lead), aside: () => [make('small', {}, `within ${number(Math.ceil(10 * lead.most - 1e-9) / 10)}`)]}))},
    {title: 'Strained stations', remark: 'Work on each order, against the cycle. Black: a helper is needed.', lanes: stations.map(station => (
      {kind: 'station', name: station.name, paint: (/** @type {Brush} */ brush) => paintStation(brush, station), aside: () => helperCalls(station.overload)}))},
  ].filter(group => group.lanes.length > 0).map(group => (state.folded.includes(group.title) ? {...group, remark: counted(group.lanes.length, 'lane'), lanes: []} : group));
}

/** @param {string} title @param {string} remark */
function heading(title, remark) {
  const open = !state.folded.includes(title);
  return make('h3', {}, make('button', {'aria-expanded': open, click() {
    update({folded: open ? [...state.folded, title] : state.folded.filter(other => other !== title)});
    byId('timeline').focus();
  }}, title), make('span', {}, remark));
}

function colourChoice() {
  if (colourings().length === 1) return [mainAttribute()];
  const choice = make('select', {'aria-label': 'What colours the orders', change() {
    update({colouring: choice.value});
    byId('timeline').focus();
  }}, ...colourings().map(name => make('option', {value: name, selected: name === mainAttribute() || undefined}, name)));
  return [choice];
}

/** @param {string} name */
function ruleScore(name) {
  const score = verdict().scores.find(s => s.name === name && s.kind !== 'priority');
  if (!score) return [];
  const broken = score.kind === 'hard' && score.value > 0;
  return [
    score.kind === 'hard' && make('span', {class: broken ? 'tag warn' : 'tag'}, 'hard'),
    make('b', {class: broken ? 'bad' : '', 'data-score': name, 'data-value': score.value}, number(score.value)),
    delta(score.value, score.before),
  ];
}

/** Names the one value that stands out, or else counts them. @param {string} attribute */
function valueKey(attribute) {
  const hues = scheme(state.orders, attribute);
  const [first, second] = [...hues].filter(([, hue]) => hue !== 'other');
  return [first && !second ? make('small', {}, make('i', {class: first[1]}), first[0]) : make('small', {}, counted(hues.size, 'value'))];
}

/** @param {number[]} overload */
function helperCalls(overload) {
  const calls = overload.filter(seconds => seconds > 0).length;
  return [make('small', {}, calls > 0 ? counted(calls, 'call') : 'no helper')];
}

export function drawTimeline() {
  if (state.showsWeek || state.showsList) return;
  const all = groups();
  const lanes = all.flatMap(group => group.lanes);
  const holder = byId('lanes');
  fill(holder, [state.folded, ...lanes.map(lane => `${lane.kind} ${lane.name}`)], () => all.flatMap(({title, remark, lanes: members}) => {
    const rows = members.map(({kind, name}) => make('div', {class: `lane ${kind}`}, make('div'),
      make('div', {class: 'track'}, make('canvas', {'data-lane': kind, 'data-name': name}))));
    return title ? [heading(title, remark), ...rows] : [make('div', {class: 'head'}, ...rows)];
  }));
  holder.querySelectorAll('.lane > :first-child').forEach((label, i) => retouch(label, [state.day, verdict()], () => [
    make('span', {class: 'name', title: lanes[i].name}, lanes[i].name), ...lanes[i].aside?.() ?? [],
  ]));
  drawToolbar();
  const type = pageType();
  const shown = view();
  const canvases = [...holder.querySelectorAll('canvas')];
  const frame = holder.getBoundingClientRect();
  canvases.forEach((canvas, i) => {
    const {kind, paint, needs = []} = lanes[i];
    if (canvas.getBoundingClientRect().top > frame.bottom + 4 * type.rem) return; // until it is scrolled to
    if (!isStale(canvas, [state.day, shown.left, shown.span, canvas.clientWidth, canvas.clientHeight, devicePixelRatio, ...needs])) return;
    if (canvas.clientWidth > 0) paint(new Brush(canvas, kind === 'overview' ? {left: 0, span: length()} : shown, type));
  });
  // What lies across the lanes is one row of pixels, stretched, so that a drag repaints none of them.
  const across = typed('across', HTMLCanvasElement);
  across.style.width = `${canvases[0].clientWidth}px`;
  const bottom = Math.min(holder.clientHeight, canvases[canvases.length - 1].getBoundingClientRect().bottom - frame.top);
  across.style.transform = `scaleY(${bottom - canvases[0].clientHeight})`;
  paintAcross(new Brush(across, shown, type));
}

function drawToolbar() {
  const hues = scheme(state.orders, mainAttribute());
  fill(byId('legend'), [hues], () => {
    const named = [...hues].filter(([, hue]) => hue !== 'other');
    if (named.length < hues.size) named.push([`${number(hues.size - named.length)} others`, 'other']);
    return named.map(([value, hue]) => make('li', {}, make('i', {class: hue}), value));
  });
  byId('timeline').classList.toggle('carrying', state.hand !== null);
  const text = hint();
  fill(byId('hint'), [text], () => [text]);
}

/** Says in words where the hand or the cursor is. */
function hint() {
  const {hand, cursor} = state;
  if (!hand) return state.positions.has(cursor) ? `${nameOf(cursor)}, position ${state.positions.get(cursor)}` : '';
  if (hand.refusal) return hand.refusal;
  if (!hand.keeping) return 'Checking the slots…';
  const marked = `Marked blue: ${number(hand.keeping.size)} of ${counted(hand.slots.length, 'slot')}.`;
  if (!hand.position) return marked;
  const {position, room} = hand;
  const breaks = Object.keys(hand.breaking).filter(rule => hand.breaking[rule].includes(position));
  const keeps = verdict().buildable ? '✓ keeps the hard rules' : '✓ makes no hard rule worse';
  const fault = breaks.length > 0 ? `✕ breaks ${breaks.join(', ')}` : '✕ does not mend what is broken';
  const excess = state.day.units.length + room - (state.board.horizon?.days[state.open].slots ?? Infinity);
  const full = room > 0 && excess > 0 ? ` The day would have ${counted(excess, 'unit')} too many.` : '';
  return `${sentence(stretchText(position, position))}: ${hand.keeping.has(position) ? keeps : fault}.${full} ${marked}`;
}
