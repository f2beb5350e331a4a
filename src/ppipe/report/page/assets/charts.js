"use strict";
// The line charts, and the look that all plots share.

const FONT = { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#1c2128" };
const TOUCH = matchMedia("(pointer: coarse)").matches; // a drag must then scroll the page

function plotConfig(buttons) {
  return { responsive: true, displaylogo: false, scrollZoom: false, modeBarButtons: [buttons] };
}

function styledAxis({ title, ...axis }) {
  return {
    gridcolor: "#e9ebee",
    linecolor: "#b8c0ca",
    zerolinecolor: "#b8c0ca",
    automargin: true,
    title: { ...title, standoff: 8, font: { size: FONT.size } },
    ...structuredClone(axis),
  };
}

function shadedSpan([x0, x1]) {
  const look = { fillcolor: "rgba(90, 100, 115, 0.08)", line: { width: 0 }, layer: "below" };
  return { type: "rect", x0, x1, yref: "paper", y0: 0, y1: 1, ...look };
}

function addFigure(grid) {
  const figure = Object.assign(document.createElement("figure"), { className: "panel" });
  const area = Object.assign(document.createElement("div"), { className: "chart" });
  figure.append(document.createElement("h3"), area);
  return grid.appendChild(figure);
}

// Draws into each named section's grid, reusing the figures that it already has.
function drawCharts(sections) {
  const drawn = Object.entries(sections).flatMap(([section, charts]) => {
    const grid = document.querySelector(`#${section} .charts`);
    // All of them first, since their number decides their widths.
    while (grid && grid.children.length < charts.length) addFigure(grid);
    return charts.map((chart, index) => {
      const [title, area] = grid.children[index].children;
      title.textContent = chart.title;
      const layout = {
        font: FONT,
        margin: { l: 62, r: 24, t: 16, b: 56 },
        hovermode: chart.hovermode ?? "x unified",
        shapes: (chart.shaded ?? []).map(shadedSpan),
        hoverlabel: { namelength: -1 },
        dragmode: TOUCH ? false : "zoom",
        showlegend: true,
        legend: { orientation: "h", traceorder: "normal", x: 0, y: 1.02, yanchor: "bottom" },
        modebar: { orientation: "v" },
        xaxis: { ...styledAxis(chart.xaxis), spikethickness: 1, spikecolor: "#8a9099" },
        yaxis: styledAxis(chart.yaxis),
      };
      return Plotly.react(area, chart.traces, layout, plotConfig(["resetScale2d", "toImage"]));
    });
  });
  return Promise.all(drawn);
}
