"use strict";

const axis = {
  automargin: true,
  gridcolor: "#e8ebee",
  zerolinecolor: "#aab3bc",
  title: { standoff: 8, font: { size: 12 } },
};
const template = {
  layout: {
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#3d4752" },
    margin: { l: 52, r: 12, t: 8, b: 40 },
    legend: { orientation: "h", x: 0, y: 1.01, yanchor: "bottom", traceorder: "normal" },
    xaxis: { ...axis, showgrid: false, showline: true, linecolor: "#aab3bc", ticks: "outside" },
    yaxis: axis,
    dragmode: false,
  },
};

for (const chart of document.querySelectorAll(".chart")) {
  const { data, layout } = JSON.parse(chart.nextElementSibling.textContent);
  chart.style.height = `${layout.height ?? 290}px`;
  Plotly.newPlot(chart, data, { ...layout, template }, { displayModeBar: false, responsive: true });
}

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

for (const search of document.querySelectorAll(".search")) {
  const figure = search.parentElement;
  const rows = JSON.parse(figure.querySelector("script").textContent);
  const texts = rows.map((cells) => plain(cells.join(" ")));
  const headers = figure.querySelectorAll("th");
  const body = figure.querySelector("tbody");
  const most = body.rows.length;
  const input = search.querySelector("input");

  const show = () => {
    const words = plain(input.value).split(/\s+/);
    const found = rows.filter((_, at) => words.every((word) => texts[at].includes(word)));
    body.replaceChildren();
    for (const cells of found.slice(0, most)) {
      const row = body.insertRow();
      cells.forEach((textContent, at) =>
        Object.assign(row.insertCell(), { textContent, className: headers[at].className }),
      );
    }
    search.querySelector("output").value =
      `Showing ${body.rows.length} of ${found.length.toLocaleString("en")}`;
  };
  input.addEventListener("input", show);
  show();
}
