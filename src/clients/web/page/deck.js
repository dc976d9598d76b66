// SPDX-License-Identifier: MIT
// The deck's pages, and the values.
import { byId, command } from "./api.js";

let shownPage = "";

export function markPage(name) {
  shownPage = name;
  for (const button of byId("pages").children)
    button.setAttribute("aria-pressed", button.textContent === name);
}

export function showPages(names) {
  const buttons = names.map(name =>
    Object.assign(document.createElement("button"), {
      className: "lamp",
      textContent: name,
      onclick: () => command("page", "", name),
    }),
  );

  byId("pages").replaceChildren(...buttons);
  byId("pages-module").hidden = names.length === 0;
  markPage(shownPage);
}

export function showValues(values) {
  const cell = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  const names = Object.keys(values).sort();

  byId("values").replaceChildren(...names.flatMap(name => [cell("dt", name), cell("dd", values[name] ?? "--")]));
}
