// SPDX-License-Identifier: MIT
// One panel on the board: its glass, its switches and what is written below it.
import { fromTemplate } from "./api.js";
import { wireSwitch } from "./switches.js";

const BRIGHTNESS_MAX = 15;
const GRID_FROM_SCALE = 3;
const HOUSINGS = { isc15: "key", isf15: "frameless", is18: "rocker" };
const ROCKER_ZONES = ["top", "middle", "bottom"];
const IDLE_WORDS = { dimmed: "dimmed while idle", saver: "screen saver", off: "off while idle" };

function housingOf(panel) {
  return Object.entries(HOUSINGS).find(([prefix]) => panel.model.startsWith(prefix))?.[1] ?? "display";
}

// The others are buttons of their own, below the panel.
const isUnderCap = (panel, name) => (housingOf(panel) === "rocker" ? ROCKER_ZONES : ["main"]).includes(name);

// The small colour parts have the coarser pixels.
function zoomOf({ format, width, height }) {
  const side = Math.max(width, height);

  // The longest must still fit a phone.
  if (side > 128) return 1.75;
  return format === "color" && side <= 96 ? 3 : 2;
}

const isDark = panel => ["off", "standby"].includes(panel.power) || panel.idle === "off";

// An impression for the eye, not a measure: level 0 is faint but still lit.
function glowOf(panel) {
  if (!panel.online || isDark(panel)) return 0;
  const dim = panel.power === "dim" || ["dimmed", "saver"].includes(panel.idle);
  return Math.sqrt((panel.brightness + 1) / (BRIGHTNESS_MAX + 1)) * (dim ? 0.55 : 1);
}

export function conditionOf(panel) {
  if (!panel.online) return `Offline: ${panel.reason}`;
  return [
    panel.reason,
    panel.power === "on" ? "" : panel.power,
    IDLE_WORDS[panel.idle],
    panel.mode === "normal" ? "" : panel.mode,
  ].filter(Boolean).join(" · ");
}

// Parts must be built anew when this changes.
export const shapeOf = ({ name, model, width, height, switches, cell }) =>
  JSON.stringify([name, model, width, height, switches, cell]);

export class Part {
  #canvas;
  #bitmap = null;
  #decoding = false;
  #waiting = null;
  #observer = new ResizeObserver(() => this.#paint());

  constructor(panel, { select, drop }) {
    const element = (this.element = fromTemplate("part-template"));
    const nameplate = element.querySelector(".nameplate");

    this.panel = panel;
    element.classList.add(housingOf(panel));
    element.dataset.panel = panel.name;
    element.setAttribute("aria-label", panel.name);
    element.style.setProperty("--columns", panel.width * panel.pixel_aspect);
    element.style.setProperty("--rows", panel.height);
    element.style.setProperty("--zoom", zoomOf(panel));
    nameplate.textContent = panel.name;
    nameplate.setAttribute("aria-label", `Edit ${panel.name}`);
    nameplate.onclick = select;

    this.#canvas = element.querySelector("canvas");
    this.#canvas.setAttribute("aria-label", `What ${panel.name} shows`);
    this.#canvas.onclick = select;
    this.#observer.observe(this.#canvas);
    for (const name of panel.switches) this.#addSwitch(name, select);
    this.#acceptDrops(drop);
  }

  #addSwitch(name, select) {
    const button = document.createElement("button");
    const zone = name === "main" ? "" : `, ${name}`;
    const underCap = isUnderCap(this.panel, name);

    if (underCap) button.className = "switch";
    else button.textContent = button.title = name;
    button.dataset.switch = name;
    button.setAttribute("aria-label", `Press ${this.panel.name}${zone}`);
    wireSwitch(button, this.panel.name, name, select);
    this.element.querySelector(underCap ? ".housing" : ".buttons").append(button);
  }

  #acceptDrops(drop) {
    const { element } = this;

    element.ondragover = event => {
      event.preventDefault();
      event.stopPropagation();
      element.classList.add("target");
    };
    element.ondragleave = () => element.classList.remove("target");
    element.ondrop = event => {
      event.preventDefault();
      element.classList.remove("target");
      drop(event.dataTransfer.files[0]);
    };
  }

  // In the style sheet's --unit, whatever that is at this width.
  measure() {
    const boxOf = selector => this.element.querySelector(selector).getBoundingClientRect();
    const { width, height } = boxOf(".housing");
    const unit = boxOf("canvas").height / (this.panel.height * zoomOf(this.panel));

    return { width: width / unit, height: height / unit };
  }

  dispose() {
    this.#observer.disconnect();
  }

  update(panel) {
    const { element } = this;
    const level = element.querySelector(".level");
    const badge = element.querySelector(".layer");

    this.panel = panel;
    element.dataset.light = !panel.online ? "offline" : isDark(panel) ? "off" : "on";
    element.style.setProperty("--glow", glowOf(panel));
    element.style.setProperty("--level", panel.brightness);
    level.setAttribute("aria-label", `Brightness ${panel.brightness} of ${BRIGHTNESS_MAX}`);
    badge.hidden = panel.layers.at(-1) === 0;
    badge.textContent = `Layer ${panel.layers.at(-1)}`;
    element.querySelector(".state").textContent = panel.state;
    element.querySelector(".condition").textContent = conditionOf(panel);
    element.querySelector(".remarks").title = conditionOf(panel);
    for (const name of panel.switches) this.showPressed(name, panel.pressed.includes(name));
  }

  showPressed(name, pressed) {
    for (const button of this.element.querySelectorAll("[data-switch]"))
      if (button.dataset.switch === name) button.classList.toggle("pressed", pressed);
  }

  showSelected(selected) {
    this.element.querySelector(".nameplate").setAttribute("aria-pressed", selected);
  }

  // One picture is decoded at a time, and only the latest waits.
  async showPicture(base64) {
    this.#waiting = base64;
    if (this.#decoding) return;
    this.#decoding = true;
    try {
      while (this.#waiting) {
        const bytes = Uint8Array.from(atob(this.#waiting), letter => letter.charCodeAt(0));
        this.#waiting = null;
        const bitmap = await createImageBitmap(new Blob([bytes], { type: "image/png" }));
        this.#bitmap?.close();
        this.#bitmap = bitmap;
        this.#paint();
      }
    } finally {
      this.#decoding = false;
    }
  }

  // Pixels are not square, so they cannot all be a whole number of the screen's. Enlarging by whole
  // numbers and leaving only the remainder to the browser keeps them both sharp and even.
  #paint() {
    if (!this.#bitmap) return;
    const canvas = this.#canvas;
    const { width, height } = this.panel;
    const across = Math.max(1, Math.ceil((canvas.clientWidth * devicePixelRatio) / width));
    const down = Math.max(1, Math.ceil((canvas.clientHeight * devicePixelRatio) / height));
    const context = canvas.getContext("2d");

    canvas.width = width * across;
    canvas.height = height * down;
    context.imageSmoothingEnabled = false;
    context.drawImage(this.#bitmap, 0, 0, canvas.width, canvas.height);
    if (Math.min(across, down) < GRID_FROM_SCALE) return;
    context.fillStyle = "rgb(0 0 0 / 16%)";
    for (let x = 0; x < canvas.width; x += across) context.fillRect(x, 0, 1, canvas.height);
    for (let y = 0; y < canvas.height; y += down) context.fillRect(0, y, canvas.width, 1);
  }
}
