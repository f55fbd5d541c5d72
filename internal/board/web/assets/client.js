// The routes of the server.

/** @import {Action, Board, Comparison, Difference, History, Orders, Places, Promised, Publications, Question, Reasons, Review, Sequence, WhatIf, Wish} from '../types.js' */

const token = new URLSearchParams(location.search).get('token');

/** The server answered, and said no. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** What a dialog says of a call that failed. @param {unknown} error */
export const faultOf = error => (error instanceof Refusal ? error.message : 'the server cannot be reached.');

/** @param {string} path @param {object} [body] @param {AbortSignal} [signal] */
async function call(path, body, signal) {
  const response = await fetch(`/api/v1/${path}`, {
    method: body ? 'POST' : 'GET',
    headers: {Authorization: `Bearer ${token}`, 'Content-Type': 'application/json'},
    body: body && JSON.stringify(body),
    signal,
  });
  const answer = await response.json();
  if (!response.ok) {
    /** @type {{location: string}[]} */
    const faults = answer.errors ?? [];
    throw new Refusal(response.status, faults.map(f => `“${f.location.replace('body.', '')}” cannot have that value.`).join(' ') || answer.detail);
  }
  return answer;
}

/** @type {() => Promise<Board>} */
export const getBoard = () => call('board');

/** @type {() => Promise<Orders>} */
export const getOrders = () => call('orders');

/** @type {(day: number) => Promise<Sequence>} */
export const getDay = day => call(`days/${day}?result=true`);

/** @type {() => Promise<Difference>} */
export const getChanges = () => call('changes');

/** @type {() => Promise<Review>} */
export const getReview = () => call('review');

/** @type {() => Promise<History>} */
export const getHistory = () => call('history');

/** @type {() => Promise<Publications>} */
export const getPublished = () => call('published');

/** @param {string} name */
export const publishedAddress = name => `/api/v1/published/${encodeURIComponent(name)}?token=${token}`;

/** @type {(question: Question, signal?: AbortSignal) => Promise<Places>} */
export const askPlaces = (question, signal) => call('places', question, signal);

/** @type {(revision: number, units: number[]) => Promise<Reasons>} */
export const askReasons = (revision, units) => call('reasons', {revision, units});

/** @type {(wish: Wish, signal: AbortSignal) => Promise<Promised>} */
export const askPromise = (wish, signal) => call('promise', wish, signal);

/** @type {() => Promise<Comparison>} */
export const getComparison = () => call('comparison');

/** @type {(question: WhatIf) => Promise<Comparison>} */
export const startComparison = question => call('comparison', question);

/** @type {(id: number) => Promise<Comparison>} */
export const stopComparison = id => call('comparison/stop', {id});

export const comparisonAddress = `/api/v1/comparison/page?token=${token}`;

/** @type {(revision: number, action: Omit<Action, 'revision'>) => Promise<Board>} */
export const postAction = (revision, action) => call('actions', {revision, ...action});
