// The lanes of the open day. Each is one canvas, so the page has as many elements for any number of orders.

import {Brush, pageType} from './brush.js';
import {byId, fill, isStale, make, retouch, typed} from './dom.js';
import {counted, delta, number, sentence} from './format.js';
import {stretchText} from './inspector.js';
import {showList} from './list.js';
import {paintBuffer} from './paint-buffer.js';
import {paintClock, paintLine, paintOrders, paintOverview, paintShop} from './paint-head.js';
import {paintAcross, paintRule, paintStation, paintValues} from './paint-lanes.js';
import {leadsOf, paintLead} from './paint-mix.js';
import {colourings, mainAttribute, scheme} from './palette.js';
import {nameOf, state, update, verdict} from './state.js';
import {length, view} from './viewport.js';

/** @import {Child} from './dom.js' */
/** @import {Rule, ShopDay, Station} from '../types.js' */
/** @typedef {{kind: string, name: string, shop?: string, paint: (brush: Brush) => void, aside?: () => Child[], needs?: unknown[]}} Lane What it needs is besides the day and the view. */

/** @typedef {{title: string, remark: string, lanes: Lane[], upstream?: boolean}} Group */

/** @param {Rule} rule @returns {Lane} */
const ruleLane = rule => ({kind: 'rule', name: rule.name, shop: rule.shop, paint: brush => paintRule(brush, rule), aside: () => ruleScore(rule.name)});

/** @param {string} name @param {string} [shop] @returns {Lane} */
const attributeLane = (name, shop) => ({kind: 'attribute', name, shop, paint: brush => paintValues(brush, name, shop), aside: () => valueKey(name)});

/** @param {Station} station @returns {Lane} */
const stationLane = station => ({kind: 'station', name: station.name, shop: station.shop, paint: brush => paintStation(brush, station), aside: () => helperCalls(station.overload)});

/** The buffer before a shop. @param {ShopDay} shop @returns {Lane[]} */
function bufferLanes({name, units, buffer}) {
  if (!buffer) return [];
  const size = buffer.lanes ? `${counted(buffer.lanes, 'lane')} of ${number(buffer.depth ?? 0)}` : counted(buffer.places ?? 0, 'place');
  return [{kind: 'buffer', name: 'Buffer', shop: name, paint: brush => paintBuffer(brush, buffer, units), aside: () => [make('small', {}, size)], needs: [state.selected, mainAttribute()]}];
}

/** The shops before the last, going upstream from it. @returns {Group[]} */
function shopGroups() {
  const {shops = [], rules = [], stations = []} = state.day;
  return shops.slice(0, -1).map((shop, i) => ({
    title: `From ${shop.name}`, upstream: true,
    remark: `${shops[i + 1].buffer ? `A bar in the buffer lasts until its unit leaves for ${shops[i + 1].name}. ` : ''}The rest is in the order of ${shop.name}.`,
    lanes: [
      ...bufferLanes(shops[i + 1]),
      {kind: 'shop', name: shop.name, shop: shop.name, paint: (/** @type {Brush} */ brush) => paintShop(brush, shop), needs: [state.selected, mainAttribute()]},
      ...rules.filter(rule => rule.shop === shop.name).map(ruleLane),
      ...(shop.attributes ?? []).map(name => attributeLane(name, shop.name)),
      ...stations.filter(station => station.shop === shop.name).map(stationLane),
    ],
  })).reverse();
}

/** @returns {Group[]} */
function groups() {
  const {attributes = [], rules = [], stations = [], launched, frozen} = state.day;
  const launches = () => [launched && make('button', {id: 'launched', click: () => showList(true)}, `◂ ${number(launched.length)} launched`)];
  return [
    {title: '', remark: '', lanes: [
      {kind: 'overview', name: 'In view', paint: paintOverview, needs: [length()]},
      {kind: 'clock', name: state.day.launches ? 'Launch and position' : 'Position', paint: paintClock, needs: [state.hand?.keeping]},
      ...launched || frozen > 0 || state.board.days[state.open].downtime ? [{kind: 'line', name: 'Line', paint: paintLine, aside: launches}] : [],
      {kind: 'orders', name: `${state.day.shops?.at(-1)?.name ?? 'Orders'}, by`, paint: paintOrders, aside: colourChoice, needs: [state.hand?.keeping, state.selected, state.cursor, mainAttribute()]},
    ]},
    ...shopGroups(),
    {title: 'Rules', remark: 'Grey: the orders that a rule is about. Red or amber: broken. A click says why.', lanes: rules.filter(rule => !rule.shop).map(ruleLane)},
    {title: 'Attributes', remark: '', lanes: attributes.map(name => attributeLane(name))},
    {title: 'Mix', remark: 'Each product against an even rate. Above the line: ahead. Below: behind.', lanes: (attributes.length > 0 ? [] : leadsOf(state.day)).map(lead => (
      {kind: 'product', name: lead.product, paint: (/** @type {Brush} */ brush) => paintLead(brush, lead), aside: () => [make('small', {}, `within ${number(Math.ceil(10 * lead.most - 1e-9) / 10)}`)]}))},
    {title: 'Strained stations', remark: 'Work on each order, against the cycle. Black: a helper is needed.', lanes: stations.filter(station => !station.shop).map(stationLane)},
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
  fill(holder, [state.folded, ...lanes.map(lane => `${lane.kind} ${lane.name} ${lane.shop}`)], () => all.flatMap(({title, remark, upstream, lanes: members}) => {
    const rows = members.map(({kind, name, shop}) => make('div', {class: `lane ${kind}`, 'data-upstream': upstream}, make('div'),
      make('div', {class: 'track'}, make('canvas', {'data-lane': kind, 'data-name': name, 'data-shop': shop}))));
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
  drawAcross(canvases, shown, type);
}

/**
 * What lies across the lanes is one row of pixels, stretched, so that a drag repaints none of them. It leaves out the earlier shops, whose positions are others.
 * @param {HTMLCanvasElement[]} canvases @param {{left: number, span: number}} shown @param {{rem: number, family: string}} type
 */
function drawAcross(canvases, shown, type) {
  const holder = byId('lanes');
  const frame = holder.getBoundingClientRect();
  const end = (/** @type {Element|undefined} */ element) => Math.min(holder.clientHeight, (element?.getBoundingClientRect().bottom ?? Infinity) - frame.top);
  const upstream = [...holder.querySelectorAll('[data-upstream]')].at(-1);
  const [head, bottom] = [end(holder.children[0]), end(canvases.at(-1))];
  const stretches = {across: [canvases[0].clientHeight, upstream ? head : bottom], 'across-rest': [upstream ? Math.max(head, end(upstream)) : bottom, bottom]};
  for (const [id, [from, to]] of Object.entries(stretches)) {
    const across = typed(id, HTMLCanvasElement);
    Object.assign(across.style, {width: `${canvases[0].clientWidth}px`, top: `${from}px`, transform: `scaleY(${Math.max(0, to - from)})`});
    if (to > from) paintAcross(new Brush(across, shown, type));
  }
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
  const unbroken = hand.untried.includes(position) ? '? not worked out for the earlier shops' : '✕ does not repair the broken rule';
  const fault = hand.blocked.includes(position) ? '✕ the buffers cannot do this' : breaks.length > 0 ? `✕ breaks ${breaks.join(', ')}` : unbroken;
  const excess = state.day.units.length + room - (state.board.horizon?.days[state.open].slots ?? Infinity);
  const full = room > 0 && excess > 0 ? ` The day would have ${counted(excess, 'unit')} too many.` : '';
  return `${sentence(stretchText(position, position))}: ${hand.keeping.has(position) ? keeps : fault}.${full} ${marked}`;
}
