// SPDX-License-Identifier: MIT
// The fields that describe a face.
import { byId } from "./api.js";

const asDataUrl = file =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();

    reader.onload = () => resolve(reader.result);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });

export async function readFace() {
  const [icon] = byId("icon").files;
  const meter = byId("meter").value;
  const face = {
    text: byId("label").value,
    color: byId("color").value,
    background: byId("background").value,
  };

  for (const { name, value } of byId("style").querySelectorAll("[aria-pressed=true]")) face[name] = value;
  if (meter) Object.assign(face, { [meter]: byId("amount").value, range: byId("range").value || null });
  if (icon) Object.assign(face, { icon: await asDataUrl(icon), layout: "below" });
  return face;
}

function showIconChoice() {
  const [icon] = byId("icon").files;

  byId("choose-icon").textContent = icon ? "Remove the icon" : "Add an icon…";
}

for (const button of byId("style").querySelectorAll("[aria-pressed]"))
  button.onclick = () => button.setAttribute("aria-pressed", button.getAttribute("aria-pressed") !== "true");
byId("meter").onchange = ({ target }) => (byId("amount").disabled = byId("range").disabled = !target.value);
byId("icon").onchange = showIconChoice;
byId("choose-icon").onclick = () => {
  if (byId("icon").files.length === 0) byId("icon").click();
  byId("icon").value = "";
  showIconChoice();
};
