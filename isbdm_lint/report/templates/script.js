"use strict";
// Only filters what is on the page already, so everything can be read without it.

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
// Case, accents and Arabic's vowel marks do not count in a search.
const plain = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f\u064b-\u065f\u0640]/g, "").toLowerCase();
const texts = new Map();

function matcher(query) {
  const words = plain(query).split(/\s+/).filter(Boolean);
  // Each word may stand in any of the items.
  return (...items) => words.every((word) => items.some((item) => textOf(item).includes(word)));
}

function textOf(item) {
  if (!texts.has(item)) texts.set(item, plain(item.textContent));
  return texts.get(item);
}

const isChosen = (values, item, name) => !values[name] || item.dataset[name] === values[name];
const isInFolder = (values, item) => !values.folder || `${item.dataset.folder}/`.startsWith(`${values.folder}/`);

// `apply` hides what the form's values leave out, and returns how many items are left.
function filterable(section, noun, total, apply) {
  const form = section?.querySelector("form");
  if (!form) return;
  const folds = all("details", section);
  let unfiltered = null;
  function update(values = Object.fromEntries(new FormData(form))) {
    const isFiltered = Object.values(values).some((value) => value.trim());
    if (isFiltered) unfiltered ??= folds.map((fold) => fold.open);
    const left = apply(values, isFiltered);
    if (!isFiltered) {
      unfiltered?.forEach((open, index) => (folds[index].open = open));
      unfiltered = null;
    }
    const status = left ? `Showing ${left} of ${total} ${noun}s.` : `No ${noun} matches.`;
    section.classList.toggle("filtered", isFiltered);
    section.querySelector(".status").textContent = isFiltered ? status : "";
  }
  form.hidden = false;
  form.addEventListener("input", () => update());
  form.addEventListener("change", () => update());
  form.addEventListener("reset", () => update({}));
  form.addEventListener("submit", (event) => event.preventDefault());
  for (const button of all("button[value]", form)) {
    button.addEventListener("click", () => folds.forEach((fold) => (fold.open = button.value === "open")));
  }
}

filterable(document.getElementById("changes"), "change", all(".changes li").length, (values) => {
  const matches = matcher(values.words ?? "");
  let left = 0;
  for (const page of all(".changed-page")) {
    const [heading, list] = page.children;
    const leftBefore = left;
    for (const change of list.children) {
      const isWanted = isChosen(values, change, "group") && isChosen(values, change, "language");
      change.hidden = !(isWanted && isInFolder(values, page) && matches(heading, change));
      if (!change.hidden) left += 1;
    }
    page.hidden = left === leftBefore;
  }
  return left;
});

const branches = all(".tree li").reverse();
filterable(document.getElementById("elements"), "element", all(".element[id]").length, (values, isFiltered) => {
  const matches = matcher(values.words ?? "");
  const needed = new Set();
  let left = 0;
  for (const branch of branches) {
    const [element, fold] = branch.children;
    const isMatch = matches(element) && (!values.faulty || element.classList.contains("faulty"));
    // The sub-types come first in this list, so a branch knows by now whether one of them needs it.
    branch.hidden = !isMatch && !needed.has(branch);
    element.classList.toggle("context", !isMatch);
    if (fold) fold.hidden = isFiltered && !needed.has(branch);
    if (fold && isFiltered) fold.open = true;
    if (!branch.hidden) needed.add(branch.parentElement.closest("li"));
    if (isMatch && element.id) left += 1;
  }
  return left;
});

filterable(document.getElementById("findings"), "finding", all(".finding").length, (values, isFiltered) => {
  const matches = matcher(values.words ?? "");
  function tally(group, items, count) {
    const left = items.reduce((sum, item) => sum + count(item), 0);
    group.hidden = !left;
    group.querySelector(".count").textContent = left;
    return left;
  }
  function countRule(rule) {
    const isWanted = isChosen(values, rule, "rule") && isChosen(values, rule, "severity");
    if (isFiltered) rule.open = true;
    return tally(rule, all(".finding", rule), (item) => {
      item.hidden = !(isWanted && isInFolder(values, item) && matches(item));
      return item.hidden ? 0 : 1;
    });
  }
  return all(".part").reduce((sum, part) => sum + tally(part, all(".rule", part), countRule), 0);
});

// A link may lead to something that is folded away or filtered out.
function reveal(id) {
  const target = document.getElementById(id);
  if (target?.closest("[hidden], .context")) target.closest("section").querySelector("form").reset();
  for (let fold = target?.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link) reveal(link.hash.slice(1));
});
reveal(location.hash.slice(1));

let foldedForPrint = [];
addEventListener("beforeprint", () => {
  foldedForPrint = all("details:not([open])");
  foldedForPrint.forEach((fold) => (fold.open = true));
});
addEventListener("afterprint", () => foldedForPrint.forEach((fold) => (fold.open = false)));
