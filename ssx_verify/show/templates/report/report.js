"use strict";
// The page reads without this script. It adds the filter, and opens what a link leads to.
const [filter, only, matches, contents] = ["_filter", "_only", "_matches", "_contents"].map(
  (id) => document.getElementById(id)
);
const items = [...document.querySelectorAll("[data-conclusion]")];

function applyFilter() {
  const wanted = filter.value.trim().toLowerCase().replace(/\s+/g, " ");
  const active = Boolean(wanted || only.value);
  for (const item of items) {
    const text = `${item.id} ${item.textContent}`.toLowerCase().replace(/\s+/g, " ");
    item.hidden = !text.includes(wanted) || !["", item.dataset.conclusion].includes(only.value);
  }
  for (const group of document.querySelectorAll(".group")) {
    group.hidden = !group.querySelector("[data-conclusion]:not([hidden])");
    if (active) group.open = true;
  }
  const count = items.filter((item) => !item.hidden).length;
  matches.textContent = active ? `The filter leaves ${count} of ${items.length} entries.` : "";
  document.body.classList.toggle("filtering", active);
}

function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  if (!target) return;
  contents.open = false;
  filter.value = only.value = "";
  applyFilter();
  const own = target.matches("tr") ? target.querySelector("details") : target;
  for (let fold = own.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
  target.scrollIntoView();
}

filter.parentElement.hidden = false;
filter.parentElement.addEventListener("input", () => {
  applyFilter();
  scrollTo(0, 0);
});
addEventListener("hashchange", () => reveal(location.hash));
addEventListener("click", (event) => {
  if (!contents.contains(event.target)) contents.open = false;
  // A link to where the page already is changes no hash.
  const link = event.target.closest("a[href^='#']");
  if (link && link.hash === location.hash) reveal(link.hash);
});
addEventListener("keydown", (event) => {
  if (event.key === "Escape") contents.open = false;
});
reveal(location.hash);

// Whatever is too wide says so, and can be scrolled by keyboard.
const widths = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    const overflows = target.scrollWidth > target.clientWidth + 1;
    requestAnimationFrame(() => target.classList.toggle("overflows", overflows));
    if (overflows) target.tabIndex = 0;
  }
});
document.querySelectorAll(".scroll, .wide, .words p").forEach((box) => widths.observe(box));
