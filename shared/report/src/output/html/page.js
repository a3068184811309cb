// @ts-check
"use strict";

/** @type {(selector: string, root?: ParentNode) => HTMLElement[]} */
const all = (selector, root = document) => /** @type {HTMLElement[]} */ ([...root.querySelectorAll(selector)]);

const search = /** @type {HTMLInputElement} */ (document.getElementById("search"));
const rule = /** @type {HTMLSelectElement | null} */ (document.getElementById("rule"));

/** Whether a text holds every word of the search.
 * @type {(text: string | null | undefined) => boolean} */
const matches = (text) => {
  const lower = (text ?? "").toLowerCase();
  return search.value.toLowerCase().split(/\s+/).every((word) => lower.includes(word));
};

/** @type {() => void} */
const filterFindings = () => {
  const chosen = all(".filters input:checked").map((box) => box.getAttribute("value"));
  const findings = all("article");
  for (const finding of findings) {
    const hasRule = !rule?.value || finding.dataset.rule === rule.value;
    const hasTriage = !finding.dataset.triage || chosen.includes(finding.dataset.triage);
    finding.hidden = !(hasRule && hasTriage && chosen.includes(finding.className) && matches(finding.textContent));
  }
  const shown = findings.filter((finding) => !finding.hidden).length;
  for (const output of all("#shown")) output.textContent = `${shown} of ${findings.length} shown`;
};

/** Unfolds what holds a match, and folds it back when the search is cleared.
 * @type {(details: HTMLElement, hasMatch: boolean) => void} */
const reveal = (details, hasMatch) => {
  const isSearching = search.value.trim() !== "";
  details.dataset.wasOpen ??= String(details.hasAttribute("open"));
  details.toggleAttribute("open", isSearching ? hasMatch : details.dataset.wasOpen === "true");
  if (!isSearching) delete details.dataset.wasOpen;
};

/** Fades all of a diagram but the chosen lines and boxes, and the boxes that those lines join.
 * @type {(svg: HTMLElement, isChosen: (part: HTMLElement) => boolean) => void} */
const highlight = (svg, isChosen) => {
  const joined = new Set(all(".edge", svg).filter(isChosen).flatMap(({ dataset }) => [dataset.from, dataset.to]));
  for (const part of all("g", svg)) part.classList.toggle("faded", !isChosen(part) && !joined.has(part.dataset.id));
};

/** @type {(part: HTMLElement) => boolean} */
const isFound = (part) => matches(part.textContent);

/** @type {() => void} */
const applySearch = () => {
  filterFindings();
  for (const row of all("tbody tr")) row.hidden = !isFound(row);
  for (const row of all("[data-name]")) row.hidden = !matches(`${row.dataset.name} ${row.children[1].textContent}`);
  for (const details of all(".tree details, .system, .connections")) {
    const hasMatch = details.querySelector(":is([data-name], tbody tr):not([hidden])") !== null;
    reveal(details, hasMatch);
    details.hidden = !hasMatch && details.closest(".tree") !== null;
  }
  for (const svg of all("svg")) highlight(svg, isFound);
};

for (const diagram of all(".diagram")) {
  const [svg] = all("svg", diagram);
  for (const button of all("button", diagram)) {
    const factor = Number(button.getAttribute("value"));
    button.addEventListener("click", () => {
      svg.style.width = factor ? `${svg.clientWidth * factor}px` : "100%";
    });
  }
  /** A box under the pointer, or else one with the focus, shows its own lines alone.
   * @type {() => void} */
  const follow = () => {
    const id = (all(".node:hover", svg)[0] ?? all(".node:focus", svg)[0])?.dataset.id;
    highlight(svg, id ? ({ dataset }) => [dataset.id, dataset.from, dataset.to].includes(id) : isFound);
  };
  for (const type of ["pointerover", "pointerleave"]) svg.addEventListener(type, follow);
  for (const type of ["focusin", "focusout"]) diagram.addEventListener(type, follow);
}

search.addEventListener("input", applySearch);
for (const filters of all(".filters")) filters.addEventListener("change", filterFindings);
filterFindings();
