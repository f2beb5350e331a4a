"use strict";
// The pressure on the section, resampled from its triangles to the grid that a heat map needs.

const FIELD_PIXELS = 520;
const WIDEST_SCALE_DB = 30; // a node of the field would otherwise take most of the colours
const PHASE_COLOURS = [
  [0, "#3b2a5c"],
  [0.25, "#5a9bd4"],
  [0.5, "#f4f1ee"],
  [0.75, "#d9774a"],
  [1, "#3b2a5c"],
];

// For each pixel: the triangle that holds it, and its weights there.
function readField(field) {
  const points = unpackRows(field.points, 2);
  const [, radius] = extent(points.map(([r]) => r));
  const [, length] = extent(points.map(([, z]) => z));
  const pixel = Math.max(length, 2 * radius) / FIELD_PIXELS;
  const samples = [];
  for (const corners of unpackRows(field.triangles, 3)) {
    const [rows, columns] = [0, 1].map((axis) => corners.map((i) => points[i][axis] / pixel - 0.5));
    const area = (row, column, a, b) =>
      (rows[a] - row) * (columns[b] - column) - (rows[b] - row) * (columns[a] - column);
    const whole = area(rows[0], columns[0], 1, 2);
    for (let row = Math.ceil(Math.min(...rows)); row <= Math.max(...rows); row++) {
      for (let column = Math.ceil(Math.min(...columns)); column <= Math.max(...columns); column++) {
        const weights = [
          [1, 2],
          [2, 0],
          [0, 1],
        ].map(([a, b]) => area(row, column, a, b) / whole);
        if (weights.every((weight) => weight >= -1e-9))
          samples.push({ row, column, corners, weights });
      }
    }
  }
  const size = { rows: Math.ceil(radius / pixel) + 1, columns: Math.ceil(length / pixel) + 1 };
  return {
    samples,
    pixel,
    ...size,
    count: points.length,
    levels: unpack(field.levels),
    phases: unpack(field.phases),
  };
}

// Rows of level or phase, mirrored about the axis; null where there is no value.
function fieldImage(field, grid, index, quantity) {
  const [sizes, real, imaginary] = [0, 1, 2].map(() => new Float64Array(grid.count));
  for (let i = 0; i < grid.count; i++) {
    const steps = grid.levels[index * grid.count + i];
    const size =
      steps === field.noValue ? NaN : 10 ** ((field.peaks[index] - steps * field.levelStep) / 20);
    const angle = (grid.phases[index * grid.count + i] * Math.PI) / 128;
    [sizes[i], real[i], imaginary[i]] = [size, size * Math.cos(angle), size * Math.sin(angle)];
  }
  const half = Array.from({ length: grid.rows }, () => Array(grid.columns).fill(null));
  for (const { row, column, corners, weights } of grid.samples) {
    const at = (values) =>
      dot(
        weights,
        corners.map((i) => values[i]),
      );
    // The size has its own interpolation: a travelling wave's would sag between the points.
    const value =
      quantity === "level"
        ? 20 * Math.log10(at(sizes))
        : (Math.atan2(at(imaginary), at(real)) * 180) / Math.PI;
    if (!Number.isNaN(value)) half[row][column] = value;
  }
  return [...[...half].reverse(), ...half];
}

function levelSpan(field, grid, index) {
  const steps = grid.levels.subarray(index * grid.count, (index + 1) * grid.count);
  const [, deepest] = extent(steps.filter((count) => count !== field.noValue));
  return Math.min(WIDEST_SCALE_DB, Math.max(1, deepest * field.levelStep));
}

// Drawn over the field, whose cut cells reach into the solid.
function plugSection(loops) {
  const outline = (loop, side) => `M${loop.map(([r, z]) => `${z},${side * r}`).join("L")}Z`;
  const path = [1, -1].flatMap((side) => loops.map((loop) => outline(loop, side))).join("");
  return { type: "path", path, layer: "above", fillcolor: "#c5cbd3", line: { width: 0 } };
}

function sectionAxis(text) {
  const bare = { showgrid: false, zeroline: false, showline: false };
  return styledAxis({ title: { text }, ...bare, ticks: "outside", constrain: "domain" });
}

function setUpFrequencySlider(field, first) {
  if (!field) return;
  const slider = document.getElementById("field-frequency");
  slider.max = field.frequencies.length - 1;
  slider.value = nearest(field.frequencies, first);
}

function drawField(design) {
  const { field } = design;
  if (!field) return Promise.resolve();
  const grid = (design.grid ??= readField(field));
  const index = document.getElementById("field-frequency").valueAsNumber;
  document.getElementById("field-frequency-value").value =
    `${(field.frequencies[index] / 1000).toFixed(2)} kHz`;

  const quantity = document.getElementById("field-quantity").value;
  const { unit, ...scale } = {
    level: {
      unit: "dB SPL",
      colorscale: "Viridis",
      zmin: field.peaks[index] - levelSpan(field, grid, index),
      zmax: field.peaks[index],
    },
    phase: { unit: "degrees", colorscale: PHASE_COLOURS, zmin: -180, zmax: 180 },
  }[quantity];
  const trace = {
    type: "heatmap",
    z: fieldImage(field, grid, index, quantity),
    x0: grid.pixel / 2,
    dx: grid.pixel,
    y0: (0.5 - grid.rows) * grid.pixel,
    dy: grid.pixel,
    ...scale,
    hoverongaps: false,
    hovertemplate: `%{z:.1f} ${unit}<br>z = %{x:.1f} mm, r = %{y:.1f} mm<extra></extra>`,
    colorbar: { title: { text: unit, side: "right" }, thickness: 12, len: 0.8, outlinewidth: 0 },
  };
  const layout = {
    font: FONT,
    margin: { l: 48, r: 8, t: 16, b: 52 },
    uirevision: "keep the user's zoom",
    dragmode: TOUCH ? false : "zoom",
    xaxis: sectionAxis("z (mm)"),
    yaxis: { ...sectionAxis("r (mm)"), scaleanchor: "x" },
    shapes: design.plug ? [plugSection(design.plug.section)] : [],
  };
  return Plotly.react("field-view", [trace], layout, plotConfig(["resetScale2d", "toImage"]));
}
