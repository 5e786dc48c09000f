// Gives each chart that has several views a selector. `charts.choice` lists the views.
"use strict";

for (const chart of document.querySelectorAll(".chart:has(+ script)")) {
  const first = JSON.parse(chart.nextElementSibling.textContent);
  if (!first.layout.meta) continue;
  const { prompt, names, others } = first.layout.meta;
  const select = document.createElement("select");
  select.append(...names.map((name) => new Option(name)));
  select.autocomplete = "off";
  select.addEventListener("change", () =>
    drawChart(chart, structuredClone([first, ...others][select.selectedIndex])),
  );
  const label = Object.assign(document.createElement("label"), { className: "choice" });
  label.append(...(others.length ? [prompt, select] : names));
  chart.closest("figure").querySelector("h3").after(label);
}
