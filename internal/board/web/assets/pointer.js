// What the mouse, a pen or a finger does.

import {byId} from './dom.js';
import {hold, moveToBest} from './edit.js';
import {number} from './format.js';
import {aim, carryTo, drop, lift, release} from './hand.js';
import {stayAt} from './paint-buffer.js';
import {valueOf} from './palette.js';
import {explain, select, selectionMode} from './select.js';
import {countedOrders, focusBoard, nameOf, orderIn, state, update} from './state.js';
import {length, pan, positionAt, view, zoom} from './viewport.js';

/** The pixels that a press may stray and still be a click. */
const slack = 9;
/** The pixels by which a click may miss a broken place. */
const miss = 4;
/** The milliseconds over a day's card after which it opens. */
const dwell = 500;

/** How far along the lanes the pointer is, from 0 to 1. @param {MouseEvent} event */
function shareAt(event) {
  const box = /** @type {Element} */ (document.querySelector('[data-lane=orders]')).getBoundingClientRect();
  return (event.clientX - box.left) / box.width;
}

/** The unit under the pointer, in the day's order or in that of a lane. @param {MouseEvent} event @param {HTMLCanvasElement} [canvas] @returns {number|undefined} */
function unitAt(event, canvas) {
  const order = orderIn(canvas?.dataset.shop);
  const position = positionAt(shareAt(event));
  if (canvas?.dataset.lane !== 'buffer' || !('buffer' in order && order.buffer)) return order.units[position - 1];
  const box = canvas.getBoundingClientRect();
  return order.units[stayAt(order.buffer, position, (event.clientY - box.top) / box.height) - 1];
}

/**
 * Follows a press until it ends, as a click or a drag.
 * @param {PointerEvent} press
 * @param {{click?: () => void, begin?: () => void, move?: (event: PointerEvent) => void, end?: (cancelled: boolean) => void}} handlers
 */
function follow(press, {click, begin, move, end}) {
  const done = new AbortController();
  let dragging = false;
  addEventListener('pointermove', event => {
    if (!dragging && Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) < slack) return;
    if (!dragging) begin?.();
    dragging = true;
    move?.(event);
  }, {signal: done.signal});
  for (const ending of ['pointerup', 'pointercancel']) {
    addEventListener(ending, () => {
      done.abort();
      if (dragging) end?.(ending === 'pointercancel');
      else if (ending === 'pointerup') click?.();
    }, {signal: done.signal});
  }
}

/** @param {PointerEvent} press @param {number} unit */
function pressUnit(press, unit) {
  const mode = selectionMode(press);
  const among = mode === 'only' && state.selected.has(unit);
  if (!among) select(unit, mode);
  const ghost = byId('ghost');
  let latest = press;
  /** @type {HTMLElement|null|undefined} */
  let target;
  let opening = 0;
  const steer = () => {
    const under = document.elementFromPoint(latest.clientX, latest.clientY);
    const next = /** @type {HTMLElement|null|undefined} */ (under?.closest('[data-day], #backlog'));
    aim(under?.closest('#lanes') ? Math.max(1, positionAt(Math.max(0, Math.min(0.9999, shareAt(latest)))) - (state.hand?.grip ?? 0)) : 0);
    if (next === target) return;
    target?.classList.remove('target');
    (target = next)?.classList.add('target');
    clearTimeout(opening);
    // A card stays under the pointer while its day opens. A cell of the week would not.
    const day = target?.closest('#days') && target.dataset.day;
    if (day) opening = setTimeout(() => carryTo(Number(day)).then(() => state.hand && steer()), dwell);
  };
  const scrollAtEdges = () => {
    if (!state.hand) return void (ghost.hidden = true);
    const share = state.hand.position ? shareAt(latest) : 0.5;
    if (share < 0.02 || share > 0.98) {
      pan((Math.sign(share - 0.5) * view().span) / 90);
      steer();
    }
    requestAnimationFrame(scrollAtEdges);
  };
  follow(press, {
    click: () => among && select(unit),
    begin() {
      if (!lift(unit)) return;
      ghost.textContent = state.selected.size > 1 ? countedOrders([...state.selected]) : nameOf(unit);
      ghost.hidden = false;
      ghost.setPointerCapture(press.pointerId); // for its cursor: setting every element's would restyle the whole page
      requestAnimationFrame(scrollAtEdges);
    },
    move(event) {
      latest = event;
      ghost.style.translate = `${event.clientX}px ${event.clientY}px`;
      if (state.hand) steer();
    },
    end(cancelled) {
      clearTimeout(opening);
      target?.classList.remove('target');
      focusBoard();
      if (!cancelled && !target) return drop();
      const hand = release();
      if (!hand || cancelled) return;
      if (target?.dataset.day) moveToBest(hand.units, Number(target.dataset.day));
      else if (hand.units.some(held => !state.board.backlog.some(entry => entry.unit === held))) hold();
    },
  });
}

/** Says why at the broken place nearest to a click on a lane. @param {PointerEvent} press @param {HTMLCanvasElement} canvas */
function clickLane(press, canvas) {
  const {lane, name, shop} = canvas.dataset;
  const position = positionAt(shareAt(press));
  const reach = Math.floor((miss * view().span) / canvas.clientWidth);
  const unit = unitAt(press, canvas);
  /** @type {<T extends {first: number, last: number}>(places: T[]) => T|undefined} */
  const nearest = places => {
    const distance = (/** @type {{first: number, last: number}} */ {first, last}) => Math.max(first - position, position - last, 0);
    return places.filter(place => distance(place) <= reach).sort((a, b) => distance(a) - distance(b))[0];
  };
  const rule = state.day.rules?.find(r => lane === 'rule' && r.name === name && r.shop === shop);
  const violation = nearest(rule?.violations ?? []);
  if (rule && violation) explain(rule, violation);
  else if (unit !== undefined) select(unit, selectionMode(press));
  const station = state.day.stations?.find(s => lane === 'station' && s.name === name);
  if (!station || unit === undefined) return;
  const at = nearest(station.overload.flatMap((seconds, k) => (seconds > 0 ? [{first: k + 1, last: k + 1}] : [])))?.first ?? position;
  const help = station.overload[at - 1] > 0 ? `a helper takes ${number(station.overload[at - 1])} s` : 'no helper is needed';
  const message = `${number(station.work[at - 1])} s of work in a cycle of ${number(station.cycle)} s: ${help}`;
  select(orderIn(shop).units[at - 1]);
  update({why: {title: station.name, first: at, last: at, hard: false, positions: [at], message, shop}});
}

/** @param {PointerEvent} press @param {HTMLCanvasElement} canvas */
function pressLane(press, canvas) {
  const unit = unitAt(press);
  const {left, span} = view();
  const centre = (/** @type {PointerEvent} */ event) => pan(shareAt(event) * length() - span / 2 - view().left);
  if (state.hand) {
    aim(positionAt(shareAt(press)));
    drop();
  } else if (canvas.dataset.lane === 'overview') {
    centre(press);
    follow(press, {move: centre});
  } else if (canvas.dataset.lane === 'orders' && unit !== undefined) {
    pressUnit(press, unit);
  } else if (canvas.dataset.lane === 'clock' && unit !== undefined) {
    select(unit, selectionMode(press));
    follow(press, {move: event => select(unitAt(event) ?? unit, 'extend')});
  } else {
    follow(press, {click: () => clickLane(press, canvas), move: event => pan(left + (shareAt(press) - shareAt(event)) * span - view().left)});
  }
}

/** @param {WheelEvent} event */
function wheel(event) {
  const lanes = byId('lanes');
  const scrolls = lanes.scrollHeight > lanes.clientHeight + 1 && !(/** @type {Element} */ (event.target).closest('.head'));
  const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
  if (scrolls && !sideways && !event.ctrlKey) return;
  event.preventDefault();
  if (sideways) pan(((event.deltaX || event.deltaY) * view().span) / lanes.clientWidth);
  else zoom(Math.exp(-event.deltaY / 400), Math.max(0, shareAt(event)));
}

/** A double click counts once, even on a button that has taken the first one's place. And no button keeps the keys from the board. @param {MouseEvent} click */
function guardButtons(click) {
  const clicked = /** @type {Element} */ (click.target).closest('button');
  update(); // it may unfold rows that are still to be filled in
  if (!clicked || click.detail === 0) return;
  if (click.detail > 1 && !('repeats' in clicked.dataset)) {
    click.preventDefault();
    click.stopPropagation();
  }
  if (!clicked.closest('dialog')) focusBoard();
}

export function listenToPointer() {
  const lanes = byId('lanes');
  lanes.addEventListener('scroll', () => update());
  lanes.addEventListener('wheel', wheel, {passive: false});
  lanes.addEventListener('pointerdown', press => {
    if (press.button === 0 && press.target instanceof HTMLCanvasElement) pressLane(press, press.target);
  });
  lanes.addEventListener('pointermove', event => {
    if (!(event.target instanceof HTMLCanvasElement)) return;
    const {lane, name = ''} = event.target.dataset;
    const unit = lane === 'overview' ? undefined : unitAt(event, event.target);
    event.target.title = unit === undefined ? '' : `${nameOf(unit)} · ${valueOf(state.orders[unit], lane === 'attribute' ? name : 'product')}`;
  });
  addEventListener('click', guardButtons, {capture: true});
  addEventListener('pointerdown', press => {
    const unit = /** @type {Element} */ (press.target).closest('.chip')?.getAttribute('data-unit');
    if (press.button === 0 && unit && !state.hand) pressUnit(press, Number(unit));
  });
}
