// The search over all firms. Its words, group, sector, order and page are kept in the address.
"use strict";

const [ROWS, FEW_ROWS] = [15, 5];
const LETTERS = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ð: "d", þ: "th", ı: "i", ς: "σ", _: " " };
const UNUSUAL = new RegExp(`[${Object.keys(LETTERS).join("")}]`, "g");

/** Text without its capitals and accents. */
const plain = (text) => (/^[ -^a-~]*$/.test(text) ? text.toLowerCase()
  : text.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "").replace(UNUSUAL, (each) => LETTERS[each]));

const underStress = run.quoted && `in ${quotedYear}, ${run.quoted.scenario}`;
const GROUPS = new Map([
  ["", ["All firms", () => true]],
  ["at_risk_today", ["At risk today", (firm) => firm.is_at_risk_today]],
  ["at_risk_stressed", [`At risk ${underStress}`, (firm) => firm.is_at_risk_stressed]],
  ["pushed", [`At risk ${underStress}, but not today`, (firm) => firm.is_at_risk_stressed && !firm.is_at_risk_today]],
  ["thin_cover", ["Thin cover today", (firm) => firm.has_thin_cover]],
  ["ever_thin_cover", [`Thin cover today${underStress ? ` or ${underStress}` : ""}`,
    (firm) => firm.has_thin_cover || firm.has_thin_cover_stressed]],
  ["flagged", ["On the watchlist", (firm) => firm.is_flagged]],
  ["new", ["New on the watchlist", (firm) => firm.is_new]],
  ["left", ["Left the watchlist", (firm) => firm.has_left]],
  ["unjudged", ["Cannot be judged", (firm) => firm.why_unjudged && !firm.is_in_default]],
  ["in_default", ["Already in default", (firm) => firm.is_in_default]],
]);

function linkTo(firm) {
  const link = element("a", { href: `firm.html#${encodeURIComponent(firm.id)}` }, nameOf(firm));
  return firm.name === null ? link : [link, " ", element("small", {}, firm.id)];
}

function marksOf(firm) {
  const risk = firm.is_at_risk_today ? "At risk today" : firm.is_at_risk_stressed && `At risk in ${quotedYear}`;
  const listed = firm.is_new ? "new on the watchlist" : firm.is_flagged ? "on the watchlist" : firm.has_left && "left the watchlist";
  return [risk && alarming(risk), listed && (risk ? `, ${listed}` : capitalised(listed))];
}

// A column with `value` sorts by it. `worst` is the direction of risk, or of the alphabet.
const figureColumn = (name, title, write, more) => ({
  name, title, isNumeric: true, worst: -1, value: (firm) => firm[name],
  cell: (firm) => orUnknown(firm[name], write), ...more,
});
const FIRM = { name: "firm", title: "Firm", worst: 1, value: (firm) => firm.text, cell: linkTo };
const SECTOR = {
  name: "sector", title: "Sector", worst: 1, value: (firm) => firm.sector,
  cell: (firm) => orUnknown(firm.sector, label),
};
const DEBT = figureColumn("financial_debt", "Debt", money);
const MARKS = { name: "marks", title: "Standing", cell: marksOf };
const COLUMNS = {
  ranked: [
    FIRM,
    figureColumn("pd", "PD today", chance),
    figureColumn("baseline_pd", `PD in ${quotedYear}, ${run.baseline}`, chance),
    figureColumn("stressed_pd", `PD ${underStress}`, chance),
    DEBT,
    figureColumn("interest_cover", "Interest cover", null, {
      worst: 1, cell: coverOf, value: (firm) => (firm.pays_no_interest ? Infinity : firm.interest_cover),
    }),
    figureColumn("signals_on", "Signals on", null, {
      cell: (firm) => orUnknown(firm.signals_on, (on) => `${on} of ${firm.signals_known}`),
    }),
    SECTOR, MARKS,
  ].filter(({ name }) => name !== "baseline_pd" || run.baseline !== run.quoted?.scenario),
  unranked: [
    FIRM,
    { name: "why_unjudged", title: "Why", cell: (firm) => capitalised(firm.why_unjudged) },
    DEBT, SECTOR, MARKS,
  ],
};

const form = document.getElementById("search");
const found = document.getElementById("found");
const state = new URLSearchParams(location.search);
const lists = {};

/** The firms in the order that the reader chose. An unknown value goes to the risky end. */
function inOrder(list) {
  const chosen = state.get(`${list.name}_by`) ?? (list.name === "ranked" ? "pd" : "");
  const column = list.columns.find((each) => each.value && each.name === chosen.replace(/^-/, ""));
  const direction = column && column.worst * (chosen.startsWith("-") ? -1 : 1);
  if (list.chosen !== chosen) {
    const keyed = list.firms.map((firm) => [column?.value(firm) ?? null, firm]);
    if (column) {
      keyed.sort(([a], [b]) => (a === b ? 0 : direction *
        (a === null ? -column.worst : b === null ? column.worst : a < b ? -1 : 1)));
    }
    Object.assign(list, { chosen, column, direction, sorted: keyed.map(([, firm]) => firm) });
  }
  return list.sorted;
}

function matching(list) {
  const query = plain(state.get("q") ?? "").trim();
  const words = query.split(/\s+/);
  const [, isInGroup] = GROUPS.get(state.get("show")) ?? GROUPS.get("");
  const sector = state.get("sector");
  const matches = inOrder(list).filter((firm) => words.every((word) => firm.text.includes(word)) &&
    isInGroup(firm) && (!sector || firm.sector === sector));
  // The id 7 is also part of 17 and 70.
  const exact = query ? matches.findIndex((firm) => firm.id.length === query.length && plain(firm.id) === query) : -1;
  if (exact > 0) matches.unshift(...matches.splice(exact, 1));
  return Object.assign(matches, { hasExact: exact >= 0 });
}

function header(list, column) {
  if (!column.value) return column.title;
  const key = `${list.name}_by`;
  const order = list.chosen === column.name ? `-${column.name}` : column.name;
  const onclick = () => change({ [key]: order, [`${list.name}_page`]: "" });
  return element("button", { id: `${key}_${column.name}`, type: "button", onclick }, column.title);
}

function pager(list, page, pages) {
  const key = `${list.name}_page`;
  const button = (words, to) => {
    const isOff = to < 1 || to > pages;
    const onclick = () => isOff || change({ [key]: to });
    return element("button", { id: `${key}_${words}`, type: "button", ariaDisabled: isOff, onclick }, words);
  };
  return element("p", { className: "pager" },
    button("Previous", page - 1), `Page ${number(page)} of ${number(pages)}`, button("Next", page + 1));
}

function draw(list) {
  const isAlone = Object.values(lists).every((other) => other === list || !other.matches.length);
  const size = isAlone || list.name === "ranked" ? ROWS : FEW_ROWS;
  const pages = Math.ceil(list.matches.length / size);
  const page = Math.max(1, Math.min(pages, parseInt(state.get(`${list.name}_page`)) || 1));
  const rows = list.matches.slice((page - 1) * size, page * size)
    .map((firm) => list.columns.map((column) => column.cell(firm)));
  const shown = table(list.title, list.columns.map((each) => [header(list, each), each.isNumeric]), rows);
  shown.querySelectorAll("th")[list.columns.indexOf(list.column)]
    ?.setAttribute("aria-sort", list.direction > 0 ? "ascending" : "descending");
  const place = document.getElementById(list.name);
  place.hidden = !rows.length;
  place.replaceChildren(...[
    element("h3", {}, list.title), shown, pages > 1 && pager(list, page, pages),
    list.note && element("figcaption", {}, list.note),
  ].filter(Boolean));
}

function show() {
  const focused = document.activeElement.id;
  for (const list of Object.values(lists)) list.matches = matching(list);
  Object.values(lists).forEach(draw);
  const [ranked, unjudged, defaulted] = Object.values(lists).map((list) => list.matches.length);
  const all = ranked + unjudged + defaulted;
  const apart = [unjudged && `${number(unjudged)} that cannot be judged`, defaulted && `${number(defaulted)} in default`]
    .filter(Boolean).join(" and ");
  found.textContent = all ? `${number(all)} firm${all > 1 ? "s" : ""}${apart && `, with ${apart}`}.` : "No firm matches.";
  if (focused) document.getElementById(focused)?.focus();
}

function change(changes) {
  for (const [name, value] of Object.entries(changes)) {
    if (value) state.set(name, value);
    else state.delete(name);
  }
  show();
  history.replaceState(null, "", `?${state}`);
}

/** Enter opens the one firm that is meant, or else goes to the first of those found. */
function openMatch(event) {
  event.preventDefault();
  const results = Object.values(lists).filter((list) => list.matches.length);
  const isAlone = results.length === 1 && results[0].matches.length === 1;
  const meant = isAlone ? results[0] : results.find((list) => list.matches.hasExact);
  if (meant) location.href = `firm.html#${encodeURIComponent(meant.matches[0].id)}`;
  else document.querySelector("#finder td a")?.focus();
}

function moveByArrows(event) {
  const stops = [form.q, ...document.querySelectorAll("#finder td a")];
  const [at, step] = [stops.indexOf(event.target), { ArrowDown: 1, ArrowUp: -1 }[event.key]];
  if (at < 0 || !step) return;
  event.preventDefault();
  stops[at + step]?.focus();
}

function makeLists(firms) {
  const list = (name, title, members, note) => {
    const has = (column) => !(column.name in run.units.standing) || members.some((firm) => firm[column.name] !== null);
    lists[name] = { name, title, note, firms: members, columns: (COLUMNS[name] ?? COLUMNS.unranked).filter(has) };
  };
  const judged = firms.filter((firm) => !firm.why_unjudged);
  const recovers = judged.some((firm) => firm.stressed_pd !== null && firm.stressed_pd < firm.pd);
  list("ranked", "Firms that can be judged", judged, [
    `A PD is the chance of default in the following year. ${run.at_risk_means} `,
    recovers && `One for ${quotedYear} holds if the firm is still there, and weak firms that last tend to recover. ` +
      "So it can be below today's: compare it with the baseline's. ",
    run.borrowed,
  ]);
  const unranked = firms.filter((firm) => firm.why_unjudged).sort((a, b) => b.is_current - a.is_current ||
    (b.last_year ?? 9999) - (a.last_year ?? 9999) || b.financial_debt - a.financial_debt);
  list("unjudged", "Cannot be judged, and so not ranked", unranked.filter((firm) => !firm.is_in_default));
  list("defaulted", "Already in default, and so not ranked", unranked.filter((firm) => firm.is_in_default));
}

function fillForm(firms) {
  for (const [name, [title, isInGroup]] of GROUPS) {
    const count = firms.filter(isInGroup).length;
    if (count || name === state.get("show")) form.show.add(new Option(`${title} (${number(count)})`, name));
  }
  const sectors = new Set([...run.words.sector, state.get("sector")].filter(Boolean));
  form.sector.append(new Option("All sectors", ""), ...[...sectors].map((name) => new Option(label(name), name)));
  form.sector.parentElement.hidden = !sectors.size;
  form.show.value = GROUPS.has(state.get("show")) ? state.get("show") : "";
  form.sector.value = state.get("sector") ?? "";
}

async function start() {
  form.q.value = state.get("q") ?? "";
  form.onsubmit = (event) => event.preventDefault();
  const files = await Promise.all(Array.from({ length: run.lists }, (_, at) => load(`list-${at}`)));
  const firms = files.flat().map(standingOf);
  for (const firm of firms) firm.text = plain([firm.name, firm.id, firm.sector].filter(Boolean).join(" "));
  makeLists(firms);
  fillForm(firms);
  form.oninput = ({ target }) => change({ [target.name]: target.value, ranked_page: "", unjudged_page: "", defaulted_page: "" });
  form.onsubmit = openMatch;
  document.getElementById("finder").onkeydown = moveByArrows;
  // The reader may have typed while the firms were loading.
  state.set("q", form.q.value);
  show();
  if (form.q.value) form.q.focus();
}

start().catch((error) => found.replaceChildren(alarming(error.message)));
