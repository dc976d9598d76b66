// SPDX-License-Identifier: MIT
// The list of events and the bus meters.
import { byId, fromTemplate } from "./api.js";

const EVENTS_KEPT = 100;
const METER_SEGMENTS = 25;

function detailOf(event) {
  if (event.kind === "state") return event.state ? `→ ${event.state}` : "live content";
  if (event.kind === "page") return `→ ${event.page}`;
  if (event.kind === "deck") return event.deck ? "loaded" : "erased";
  if (event.cancelled) return "cancelled";
  if (event.kind !== "status") return event.switch === "main" ? "" : event.switch;
  if (!event.panel) return "reloaded";
  if (event.online === "no") return `offline: ${event.reason}`;
  return [
    `${event.power}, level ${event.brightness}`,
    event.idle !== "awake" && event.idle,
    event.layers !== "0" && `layers ${event.layers}`,
  ].filter(Boolean).join(", ");
}

export function logEvent(event, detail = detailOf(event)) {
  const list = byId("events");
  const row = document.createElement("li");

  // A held key would else push everything out of the list.
  if (event.kind === "repeat") {
    const above = list.firstElementChild?.dataset ?? {};

    row.dataset.source = `${event.panel}:${event.switch}`;
    row.dataset.count = above.source === row.dataset.source ? Number(above.count) + 1 : 1;
    if (row.dataset.count > 1) list.firstElementChild.remove();
    detail = `${detail} ×${row.dataset.count}`;
  }
  row.dataset.kind = event.kind;
  for (const text of [new Date().toLocaleTimeString("en-GB"), event.kind, event.panel, detail])
    row.appendChild(document.createElement("span")).textContent = text ?? "";
  list.prepend(row);
  if (list.childElementCount > EVENTS_KEPT) list.lastElementChild.remove();
}

export function showBuses(buses) {
  const rows = byId("buses");

  if (rows.childElementCount !== buses.length)
    rows.replaceChildren(...buses.map(() => fromTemplate("bus-template")));
  buses.forEach(({ name, busy_percent: percent }, index) => {
    const [legend, meter, readout] = rows.children[index].children;

    legend.textContent = name;
    readout.textContent = `${percent.toFixed(1)} %`;
    meter.setAttribute("aria-label", `Load of ${name}`);
    meter.setAttribute("aria-valuenow", percent);
    meter.style.setProperty("--lit", Math.ceil((percent / 100) * METER_SEGMENTS) / METER_SEGMENTS);
  });
}
