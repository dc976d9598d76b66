// SPDX-License-Identifier: MIT
// The controls and the wear of the chosen panel.
import { byId, command, report, request, session } from "./api.js";
import { readFace } from "./face.js";
import { conditionOf } from "./part.js";

const FORMAT_WORDS = { color: "colour", grey: "grey", mono: "1-bit" };
const LAYER_COUNT = 10;
const MIB = 1024 * 1024;

const slider = byId("brightness");
const layerMenu = byId("layer");
const powerButtons = [...byId("power").children];
let panel = null;
let levelsUnderWay = 0;
let waitingLevel = null;

const figure = (number, digits) =>
  number.toLocaleString("en-GB", { maximumFractionDigits: digits });

function hoursText(hours) {
  if (hours >= 1) return `${figure(hours, 0)} h`;
  return hours * 60 >= 1 ? `${figure(hours * 60, 0)} min` : `${figure(hours * 3600, 0)} s`;
}

function yearsText(life) {
  if (!life.rated) return "not rated";
  const years = life.worst.years_left;
  return years === null || years > 99 ? "over 99 years" : `${figure(years, 1)} years`;
}

async function showWear() {
  const { name } = panel;
  const { panels } = await (await request("GET", "life")).json();
  const life = panels.find(each => each.name === name);

  if (!life || panel?.name !== name) return;
  byId("wear-on").textContent = hoursText(life.hours_on);
  byId("wear-used").textContent = life.rated ? `${figure(life.worst.used_percent, 2)} %` : "–";
  byId("wear-left").textContent = yearsText(life);
  byId("wear-map").alt = `Wear map of ${name}`;
  byId("wear-link").href = byId("wear-map").src =
    `life-map?${new URLSearchParams({ panel: name, at: Date.now() })}`;
  byId("wear-link").hidden = false;
}

function showLevel(level) {
  slider.value = level;
  slider.style.setProperty("--level", level);
  byId("level").textContent = level;
}

function showLayers(held) {
  for (let layer = 0; layer < LAYER_COUNT; layer++) {
    const use = layer === held.at(-1) ? "on top" : held.includes(layer) ? "covered" : "empty";
    const option = layerMenu.options[layer] ?? layerMenu.appendChild(new Option("", layer));

    if (option.text !== `${layer} · ${use}`) option.text = `${layer} · ${use}`;
  }
}

// `next` is null while there is no panel to work on.
export function inspect(next) {
  const changed = next?.name !== panel?.name;

  panel = next;
  byId("controls").disabled = byId("wear-refresh").disabled = !panel;
  if (!panel) return;
  byId("selected").textContent = panel.name;
  byId("specification").textContent =
    `${panel.model} · ${panel.width} × ${panel.height} ${FORMAT_WORDS[panel.format]} · ${panel.bus}`;
  byId("condition").textContent = conditionOf(panel);
  showLayers(panel.layers);
  // A status from before the last move would pull the slider back under the finger.
  if (changed || levelsUnderWay === 0) showLevel(panel.brightness);
  for (const button of powerButtons)
    button.setAttribute("aria-pressed", button.value === panel.power);
  if (changed) showWear().catch(report);
}

export function sendPicture(name, file) {
  if (!file) report(new Error("Drop a file: PNG, SVG, JPEG, GIF, WebP, BMP or ICO"));
  else if (session && file.size > session.picture_max)
    report(new Error(`${file.name}: a picture file has at most ${session.picture_max / MIB} MiB`));
  else command("image", name, file, { fit: byId("fit").value, layer: layerMenu.value });
}

// Moves that come faster than the replies collapse into the last.
slider.oninput = async () => {
  showLevel(slider.value);
  if (waitingLevel?.name === panel.name) {
    waitingLevel.level = slider.value;
    return;
  }
  const order = (waitingLevel = { name: panel.name, level: slider.value });
  levelsUnderWay++;
  await command("brightness", order.name, () => {
    if (waitingLevel === order) waitingLevel = null;
    return order.level;
  });
  levelsUnderWay--;
};

async function sendFace(name, layer) {
  command("face", name, JSON.stringify({ ...(await readFace()), layer }));
}

byId("label-form").onsubmit = event => {
  event.preventDefault();
  sendFace(panel.name, layerMenu.value).catch(report);
};
byId("clear").onclick = () => command("clear", panel.name, layerMenu.value);
byId("choose").onclick = () => byId("file").click();
byId("file").onchange = ({ target }) => {
  if (panel && target.files.length > 0) sendPicture(panel.name, target.files[0]);
  target.value = "";
};
byId("wear-refresh").onclick = () => showWear().catch(report);
for (const button of powerButtons) button.onclick = () => command("power", panel.name, button.value);
