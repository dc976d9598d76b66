// SPDX-License-Identifier: MIT
// Keeps the page in step with the stream. Whatever comes from it is only ever set as text.
import { byId, listen } from "./api.js";
import { markPage, showPages, showValues } from "./deck.js";
import { inspect, sendPicture } from "./inspector.js";
import { layOut } from "./layout.js";
import { logEvent, showBuses } from "./monitor.js";
import { Part, shapeOf } from "./part.js";
import { letGoOfAll } from "./switches.js";

const parts = new Map();
// A picture may come before the status that brings its part.
const pictures = new Map();
let shapes = null;
let selected = null;

function select(name) {
  selected = parts.has(name) ? name : parts.keys().next().value;
  for (const [each, part] of parts) part.showSelected(each === selected);
  inspect(parts.get(selected)?.panel ?? null);
}

function buildBoard(panels) {
  letGoOfAll();
  parts.forEach(part => part.dispose());
  parts.clear();
  for (const panel of panels) {
    const { name } = panel;
    const part = new Part(panel, {
      select: () => select(name),
      drop: file => {
        select(name);
        sendPicture(name, file);
      },
    });
    parts.set(name, part);
    if (pictures.has(name)) part.showPicture(pictures.get(name));
  }
  layOut([...parts.values()]);
}

// Screen readers speak these each time that they are set.
function announce(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

function showLink(outage) {
  document.body.dataset.link = outage ? "away" : "live";
  byId("parts").inert = byId("pages").inert = Boolean(outage);
  announce("link", outage ? "Waiting" : "Live");
  announce("outage", outage);
}

listen({
  status({ panels, buses, version, simulated, paused, page }) {
    const next = panels.map(shapeOf).join("\n");

    byId("no-panel").hidden = panels.length > 0;
    if (next !== shapes) buildBoard(panels);
    shapes = next;
    for (const panel of panels) parts.get(panel.name).update(panel);
    select(selected);
    showBuses(buses);
    markPage(page);
    byId("about").textContent = [
      `${panels.length} panel${panels.length === 1 ? "" : "s"}`,
      simulated && "simulated",
      paused && "paused",
    ].filter(Boolean).join(" · ");
    byId("about").title = `Version ${version}`;
    showLink("");
  },
  picture({ panel, png }) {
    pictures.set(panel, png);
    parts.get(panel)?.showPicture(png);
  },
  pages: showPages,
  values: showValues,
  event(event) {
    if (event.kind === "press" || event.kind === "release")
      parts.get(event.panel)?.showPressed(event.switch, event.kind === "press");
    logEvent(event);
  },
  missed(count) {
    logEvent({ kind: "missed" }, `${count} events`);
  },
  away(why) {
    letGoOfAll();
    inspect(null);
    showLink(why);
  },
});

// A file that misses a panel must not replace the page.
addEventListener("dragover", event => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  event.dataTransfer.dropEffect = "none";
});
