// Which part of the day the lanes show.

import {state, update} from './state.js';

const fewestShown = 6;

/** The positions that the lanes have room for. */
export const length = () => Math.max(1, state.day.units.length + (state.hand?.room ?? 0));

/** The view, held within the day. */
export function view() {
  const span = Math.min(Math.max(state.view.span, fewestShown), length());
  return {span, left: Math.max(0, Math.min(state.view.left, length() - span))};
}

/** @param {number} factor Above 1 zooms in. @param {number} [share] The place that stays, from 0 at the left to 1. */
export function zoom(factor, share) {
  const {left, span} = view();
  const cursor = ((state.positions.get(state.cursor) ?? NaN) - 0.5 - left) / span;
  share ??= cursor >= 0 && cursor <= 1 ? cursor : 0.5;
  const next = Math.max(fewestShown, span / factor);
  update({view: {left: left + share * (span - next), span: next >= length() ? Infinity : next}});
}

export const showAll = () => update({view: {left: 0, span: Infinity}});

/** @param {number} positions */
export const pan = positions => update({view: {left: view().left + positions, span: state.view.span}});

/** Brings a position into view. @param {number} position @param {number} [widest] Zooms in until no more are shown. */
export function reveal(position, widest = Infinity) {
  const {left, span} = view();
  if (span > widest) update({view: {left: position - widest / 2, span: widest}});
  else if (position - 1 < left || position > left + span) pan(position - span / 2 - left);
}

/** @param {number} share */
export function positionAt(share) {
  const {left, span} = view();
  return Math.max(1, Math.min(length(), Math.floor(left + share * span) + 1));
}
