/** The live connection to a visit on the server: changes go up, pictures come down. */

import { storedDraft, storeDraft, watchDraft } from "./draft.js";

const PATIENCE = 400; // milliseconds to wait for a picture before sending the next value anyway
const REST_HELD = 600; // milliseconds after which a hand that still holds the slider is resting
const REST_FREE = 120; // the same between the repeats of a key
const RETRY = 1000; // milliseconds between attempts to connect
const UNKNOWN_VISIT = 4404;
const BAD_MESSAGE = 4400;
const LINE_END = 10;
const THE_END = Number.MAX_SAFE_INTEGER;

const address = () => Object.fromEntries(new URLSearchParams(location.search));
const pathOf = (route) => new URL(route || ".", location.href).pathname;

/**
 * While a slider moves, at most two values are under way and only the latest waits. Their pictures
 * are small snapshots. When the hand rests, the whole record is asked for. See server/live.py.
 *
 * @typedef {object} Page
 * @property {() => number | null} position The step that a snapshot should show; null for the last.
 * @property {(state: object, picture: Uint8Array | null) => void} news
 * @property {(problem: "lost" | "forgotten" | "refused") => void} trouble
 */
export class Live {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
    /** The numbers of the last message sent, and of the last that an answer took into account. */
    this.sent = this.heard = 0;
    /** Whether a pointer is down on a slider or a handle, and whether it has moved it yet. */
    this.held = this.moved = false;
    /** The setting that was last tuned on this page. */
    this.tuned = null;
    /** When the server began the picture that is due, and how long the one before it took. */
    this.begun = 0;
    this.pace = PATIENCE;
    this.waiting = null;
    this.unconfirmed = {};
    addEventListener("popstate", ({ isTrusted }) => isTrusted && this.here && this.send({ open: address() }));
    watchDraft((draft) => this.note({ draft }));
  }

  /** Whether the address is still that of the page that we are connected for. */
  get here() {
    return location.pathname === this.path;
  }

  join(visit, route) {
    if (route !== this.route) [this.waiting, this.unconfirmed, this.heard, this.tuned] = [null, {}, this.sent, null];
    // A new visit to the same page means that the server has forgotten the old one.
    this.reopen ||= visit !== this.visit && route === this.route;
    const fresh = visit !== this.visit;
    [this.visit, this.route] = [visit, route];
    this.path = pathOf(route);
    if (fresh) this.connect();
    else this.note({ arrived: route });
  }

  connect() {
    clearTimeout(this.retry);
    if (this.socket) this.socket.onclose = this.socket.onmessage = null;
    this.socket?.close();
    const url = new URL("../../live", import.meta.url);
    url.protocol = url.protocol.replace("http", "ws");
    const socket = (this.socket = new WebSocket(url));
    socket.binaryType = "arraybuffer";
    socket.onopen = () => this.greet();
    socket.onmessage = ({ data }) => this.receive(data);
    socket.onclose = ({ code }) => {
      if (code === BAD_MESSAGE) [this.waiting, this.unconfirmed] = [null, {}];
      this.page.trouble({ [UNKNOWN_VISIT]: "forgotten", [BAD_MESSAGE]: "refused" }[code] ?? "lost");
      this.retry = setTimeout(() => this.connect(), code === BAD_MESSAGE ? 4 * RETRY : RETRY);
    };
  }

  /** Changes that were under way when the connection broke are sent again. */
  greet() {
    const { visit, route, reopen, unconfirmed, waiting } = this;
    this.note({ visit, route, draft: storedDraft(), ...(reopen && { open: address() }) });
    this.note({ arrived: route });
    [this.reopen, this.heard, this.snapshot] = [false, this.sent, false];
    const set = { ...unconfirmed, ...waiting?.set };
    this.waiting = Object.keys(set).length ? { set, tuning: true } : null;
    this.flush();
  }

  /** Returns the number of the message that will carry these changes of settings. */
  change(changes, { tuning = false, sliding = false } = {}) {
    const busy = this.heard < this.sent;
    const number = this.sent + 1;
    const moving = sliding && (this.held ? this.moved : busy || this.snapshot);
    const [name] = Object.keys(changes);
    const continued = this.waiting?.continued ?? (moving && name === this.tuned);
    if (sliding) [this.tuned, this.moved] = [name, true];
    this.waiting = {
      set: { ...this.waiting?.set, ...changes },
      continued,
      tuning: tuning && (this.waiting?.tuning ?? true),
      snapshot: sliding && (this.held || busy || this.snapshot),
    };
    if (sliding) this.schedule();
    else this.flush();
    return number;
  }

  /** Something other than a change of settings: see server/live.py. What waits goes first. */
  ask(message) {
    this.flush();
    this.send(message);
    [this.snapshot, this.tuned] = [false, null];
  }

  hold() {
    this.moved = false;
    return (this.held = true);
  }

  /** The next value leaves halfway through a picture's work: it is fresh, and no worker idles. */
  schedule() {
    const due = [0, this.begun + Math.min(PATIENCE, this.pace / 2)][this.sent - this.heard];
    const wait = (due ?? this.sentAt + PATIENCE) - performance.now();
    clearTimeout(this.timer);
    if (wait > 0) this.timer = setTimeout(() => this.flush(), wait);
    else this.flush();
  }

  /** The last value goes out now, or it could overtake what the user does next. */
  letGo() {
    this.held = false;
    if (this.waiting) this.waiting.snapshot = false;
    else if (this.snapshot && this.heard === this.sent) this.waiting = { set: {}, tuning: true };
    this.flush();
  }

  flush() {
    if (!this.waiting || this.socket?.readyState !== WebSocket.OPEN) return;
    const { set, tuning, continued, snapshot } = this.waiting;
    this.waiting = null;
    Object.assign(this.unconfirmed, set);
    this.send({ set, tuning, continued, step: snapshot ? (this.page.position() ?? THE_END) : null });
    this.snapshot = Boolean(snapshot);
  }

  send(message) {
    if (this.socket?.readyState !== WebSocket.OPEN) return;
    clearTimeout(this.timer);
    this.sentAt = performance.now();
    if (this.heard === this.sent) this.begun = this.sentAt;
    this.socket.send(JSON.stringify({ ...message, n: ++this.sent, route: this.route }));
  }

  /** A message that gets no answer. */
  note(message) {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
  }

  receive(data) {
    const bytes = new Uint8Array(data);
    const end = bytes.indexOf(LINE_END);
    const state = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
    if ("draft" in state) return storeDraft(state.draft);
    if ("heard" in state) this.answered(state);
    if (state.link && state.moved && location.pathname !== pathOf(state.route)) follow(state.route, state.link);
    else if (state.link && location.pathname === pathOf(state.route)) showAddress(state.link);
    this.page.news(state, state.picture ? bytes.subarray(end + 1) : null);
  }

  answered({ heard, link }) {
    this.heard = Math.max(this.heard, heard);
    [this.pace, this.begun] = [performance.now() - this.begun, performance.now()];
    if (this.waiting) this.schedule();
    if (this.heard < this.sent) return;
    this.unconfirmed = {};
    if (link) this.snapshot = false;
    if (this.snapshot) {
      const rest = () => this.change({}, { tuning: true });
      this.timer = setTimeout(rest, this.held ? REST_HELD : REST_FREE);
    }
  }
}

/** Go to another page without loading it, as that would end full screen. Streamlit sees it as Back. */
function follow(route, link) {
  history.pushState({}, "", `${pathOf(route)}?${new URLSearchParams(link)}`);
  dispatchEvent(new PopStateEvent("popstate"));
}

function showAddress(link) {
  if (JSON.stringify(link) === JSON.stringify(address())) return;
  const query = new URLSearchParams(link).toString();
  try {
    history.replaceState(history.state, "", `${location.pathname}${query && "?"}${query}`);
  } catch {
    // Safari refuses when changes come too fast. The next one puts it right.
  }
}
