// SPDX-License-Identifier: MIT
// Turns mouse, touch and keyboard into presses and releases that always come in pairs.
import { newLane, reconnect, request, session } from "./api.js";

const RENEWALS_PER_LEASE = 4;

const lane = newLane();
const holds = new Map();
let renewal = null;

function renew() {
  // A failure shows on the stream.
  if (session) request("POST", "renew", { viewer: session.viewer }).catch(() => {});
}

// Closing the stream is the way to let go when it is unknown what arrived.
async function move(action, hold) {
  if (hold.target.viewer !== session?.viewer) return false;
  try {
    await request("POST", action, hold.target);
  } catch (problem) {
    if (action === "release" || !problem.refused) reconnect();
    throw problem;
  }
  return true;
}

function press(button, target, source) {
  if (!session) return;
  if (!holds.has(button)) {
    const hold = { target: { ...target, viewer: session.viewer }, sources: new Set(), taken: false };
    holds.set(button, hold);
    button.classList.add("held");
    renewal ??= setInterval(renew, session.lease_ms / RENEWALS_PER_LEASE);
    lane(async () => (hold.taken = await move("press", hold)));
  }
  holds.get(button).sources.add(source);
}

function letGo(button) {
  const hold = holds.get(button);
  if (!hold) return;
  holds.delete(button);
  button.classList.remove("held");
  // A refused press has nothing to release: the switch is somebody else's.
  lane(() => hold.taken && move("release", hold));
  if (holds.size > 0) return;
  clearInterval(renewal);
  renewal = null;
}

function release(button, source) {
  const sources = holds.get(button)?.sources;
  if (sources?.delete(source) && sources.size === 0) letGo(button);
}

export function letGoOfAll() {
  [...holds.keys()].forEach(letGo);
}

export function wireSwitch(button, panel, name, onUse) {
  const target = { panel, switch: name };
  const down = source => {
    press(button, target, source);
    onUse();
  };

  button.onpointerdown = event => {
    if (event.button !== 0) return;
    button.setPointerCapture(event.pointerId);
    down(event.pointerId);
  };
  for (const type of ["pointerup", "pointercancel", "lostpointercapture"])
    button.addEventListener(type, event => release(button, event.pointerId));
  button.onkeydown = event => {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    if (!event.repeat) down(event.key);
  };
  button.onkeyup = event => {
    if (event.key === " ") event.preventDefault();
    release(button, event.key);
  };
  // Only the keyboard's: a second finger takes the focus while the first still holds.
  button.onblur = () => [" ", "Enter"].forEach(key => release(button, key));
  // Assistive technology sends a bare click.
  button.onclick = event => {
    if (event.detail !== 0) return;
    down("click");
    release(button, "click");
  };
  button.oncontextmenu = event => event.preventDefault();
}

addEventListener("blur", letGoOfAll);
document.addEventListener("visibilitychange", letGoOfAll);
