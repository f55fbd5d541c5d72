// Figures and times for people.

import {make} from './dom.js';

const small = new Intl.NumberFormat('en', {maximumSignificantDigits: 4});
const large = new Intl.NumberFormat('en', {maximumFractionDigits: 0});
const huge = new Intl.NumberFormat('en', {notation: 'scientific', maximumSignificantDigits: 4});
const dates = new Intl.DateTimeFormat('en-GB', {weekday: 'short', day: 'numeric', month: 'short', timeZone: 'UTC'});
const moments = new Intl.DateTimeFormat('en-GB', {weekday: 'short', day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit'});

/** An instant, by this computer's clock. @param {string} time */
export const moment = time => moments.format(new Date(time)).replaceAll(',', '');

/** About four digits, as in the report. @param {number} value */
export function number(value) {
  if (Math.abs(value) >= 1e12) return huge.format(value).replace('E', 'e+');
  return (Math.abs(value) < 1000 ? small : large).format(value);
}

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

/** @param {string} text */
export const sentence = text => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string|undefined} launch */
export const clock = launch => launch?.slice(11, 16) ?? '';

/** A date such as 2026-03-02 gains its weekday, and other text stays as it is. @param {string} text */
export function dayName(text) {
  const date = new Date(`${text}T00:00:00Z`);
  if (!/^\d{4}-\d\d-\d\d$/.test(text) || Number.isNaN(date.getTime())) return text;
  return dates.format(date).replace(',', '');
}

/** @param {import('../types.js').Downtime} stop */
export function stopText({name, from, to}) {
  const dated = (/** @type {string} */ time) => `${from.slice(0, 10) === to.slice(0, 10) ? '' : dayName(time.slice(0, 10))} ${clock(time)}`.trim();
  return `${name}, ${dated(from)} to ${dated(to)}`;
}

/** The change in a score, which is 0 if it is only rounding. @param {number} value @param {number|undefined} was */
export function change(value, was = value) {
  return Math.abs(value - was) <= 1e-12 * Math.max(value, was) ? 0 : value - was;
}

/** Shows a change by its sign as well as its colour. @param {number} value @param {number|undefined} was */
export function delta(value, was) {
  const amount = change(value, was);
  if (amount === 0) return make('span', {class: 'delta faint'}, was === undefined ? '' : '±0');
  return make('span', {class: `delta ${amount < 0 ? 'good' : 'bad'}`}, (amount < 0 ? '−' : '+') + number(Math.abs(amount)));
}
