// Draws each chart when it comes into view, and all of them before printing.
"use strict";

const chartAxis = {
  automargin: true,
  gridcolor: "#e8ebee",
  zerolinecolor: "#aab3bc",
  title: { standoff: 8, font: { size: 12 } },
};
const chartTemplate = {
  layout: {
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#3d4752" },
    margin: { l: 52, r: 12, t: 8, b: 40 },
    legend: { orientation: "h", x: 0, y: 1.01, yanchor: "bottom", traceorder: "normal" },
    xaxis: { ...chartAxis, showgrid: false, showline: true, linecolor: "#aab3bc", ticks: "outside" },
    yaxis: chartAxis,
    dragmode: false,
  },
};

function drawChart(element, { data, layout }) {
  element.style.height = `${layout.height ?? 290}px`;
  const options = { displayModeBar: false, responsive: true };
  return Plotly.newPlot(element, data, { ...layout, template: chartTemplate }, options);
}

{
  const waiting = new Set(document.querySelectorAll(".chart:has(+ script)"));
  const draw = (chart) => {
    if (waiting.delete(chart)) drawChart(chart, JSON.parse(chart.nextElementSibling.textContent));
  };
  const watcher = new IntersectionObserver(
    (entries) => entries.forEach((entry) => entry.isIntersecting && draw(entry.target)),
    { rootMargin: "400px" },
  );
  waiting.forEach((chart) => watcher.observe(chart));
  addEventListener("beforeprint", () => waiting.forEach(draw));
}
