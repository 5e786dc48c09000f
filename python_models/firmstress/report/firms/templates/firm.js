// Shows the firm whose id follows the # of the address.
"use strict";

const place = document.getElementById("firm");

/** Whether an id comes no later than another in DuckDB's order, which is that of UTF-8 bytes. */
function isNoLater(first, second) {
  const [a, b] = [first, second].map((id) => new TextEncoder().encode(id));
  const at = a.findIndex((byte, each) => byte !== b[each]);
  return at < 0 || a[at] < b[at];
}

function wantedId() {
  const typed = location.hash.slice(1);
  try {
    return decodeURIComponent(typed);
  } catch {
    return typed;
  }
}

async function findFirm(id) {
  const shard = run.first_ids.findLastIndex((first) => isNoLater(first, id));
  const record = shard >= 0 && (await load(`firms-${shard}`)).find((each) => each[0] === id);
  if (!record) return null;
  const [listing, ...parts] = record.slice(3);
  const firm = Object.assign(standingOf(record), { listing });
  Object.keys(run.units).slice(1).forEach((name, at) => {
    const Row = rowClass(name);
    firm[name] = (parts[at] ?? []).map((packed) => new Row(packed));
  });
  return firm;
}

function notFound(id) {
  const search = element("a", { href: `firms.html?${new URLSearchParams({ q: id })}` }, "Search the firms");
  const words = id ? `This report has no firm with the id “${id}”. ` : "The address names no firm. ";
  return [element("h1", {}, "No such firm"), element("p", { className: "answer" }, words, search, ".")];
}

async function contentFor(id) {
  try {
    const firm = await findFirm(id);
    const sections = [accountsSection, driversSection, signalsSection, stressSection, lendersSection];
    return firm ? [...heading(firm), ...sections.map((make) => make(firm))] : notFound(id);
  } catch (error) {
    return [element("h1", {}, "This firm cannot be shown"), element("p", { className: "answer" }, error.message)];
  }
}

// A chart waits until it is in view or printed, so that the verdict comes first.
const plotlyLoaded = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
const drawOnce = (chart) => chart.data ?? drawChart(chart, chart.figure);
const watcher = new IntersectionObserver((entries) =>
  entries.forEach(({ isIntersecting, target }) => isIntersecting && setTimeout(() => target.isConnected && drawOnce(target))));
addEventListener("beforeprint", () => place.querySelectorAll(".chart").forEach(drawOnce));

async function showFirm() {
  const id = wantedId();
  place.ariaBusy = true;
  const content = await contentFor(id);
  if (id !== wantedId()) return;
  watcher.disconnect();
  place.querySelectorAll(".js-plotly-plot").forEach((chart) => Plotly.purge(chart));
  place.replaceChildren(...content.filter(Boolean));
  document.title = document.title.replace(/^[^]* · /, () => `${content[0].textContent} · `);
  await plotlyLoaded;
  place.querySelectorAll(".chart").forEach((chart) => watcher.observe(chart));
  place.ariaBusy = false;
}

// The link would otherwise put "content" in place of the firm's id.
document.querySelector(".skip").onclick = (event) => {
  event.preventDefault();
  document.querySelector("main").focus();
};
addEventListener("hashchange", showFirm);
showFirm();
