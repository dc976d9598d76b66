// SPDX-License-Identifier: MIT
// Puts the parts on the board, and tells the style sheet how much room they need.
import { byId } from "./api.js";

// A grid that is wider than this for its height has the modules below it, and not beside it.
const UPRIGHT_RATIO_MAX = 1.7;

const sum = lengths => lengths.reduce((total, length) => total + length, 0);

export function layOut(parts) {
  const cells = parts.map(part => part.panel.cell).filter(Boolean);
  const order = ({ panel: { cell: a } }, { panel: { cell: b } }) => a.row - b.row || a.column - b.column;
  const widths = [];
  const heights = [];

  // In the order in which they are seen, for the keyboard's sake.
  if (cells.length > 0) parts.sort(order);
  byId("parts").replaceChildren(...parts.map(part => part.element));
  // A grid has no unit until its parts are measured.
  document.body.classList.remove("grid");
  for (const part of parts) {
    const { row = 0, column = 0 } = part.panel.cell ?? {};
    const { width, height } = part.measure();

    if (part.panel.cell) part.element.style.gridArea = `${row + 1} / ${column + 1}`;
    widths[column] = Math.max(widths[column] ?? 0, width);
    heights[row] = Math.max(heights[row] ?? 0, height);
  }
  for (const part of parts) part.element.style.setProperty("--tallest", heights[part.panel.cell?.row ?? 0]);

  const grid = { across: sum(widths), down: sum(heights), "grid-columns": widths.length, "grid-rows": heights.length };
  for (const [name, value] of Object.entries(grid)) byId("parts").style.setProperty(`--${name}`, value);
  document.body.classList.toggle("grid", cells.length > 0);
  document.body.classList.toggle("upright", cells.length > 0 && grid.across <= UPRIGHT_RATIO_MAX * grid.down);
}
