"use strict";
// The diaphragm's section at rest, and at several moments of a cycle.

const MOTION_MOMENTS = 12;
const MOTION_SHARE = 0.12; // of the diaphragm's breadth: how far its peak is drawn to move

// Both halves of a section, from rows of [r, z].
function mirroredTrace(section, line, more) {
  const rows = [...section.map(([r, z]) => [-r, z]), [null, null], ...section];
  const [y, x] = [0, 1].map((axis) => rows.map((row) => row[axis]));
  return { x, y, mode: "lines", line, hoverinfo: "skip", showlegend: false, ...more };
}

function drawMotion({ field, motion }) {
  if (!field || !motion) return Promise.resolve();
  const chosen = field.frequencies[document.getElementById("field-frequency").valueAsNumber];
  const index = nearest(motion.frequencies, chosen);
  const rest = unpackRows(motion.points, 2);
  const [real, imaginary] = [motion.real, motion.imaginary].map((packed) =>
    unpack(packed).subarray(2 * index * rest.length),
  );
  const [inner, radius] = extent(rest.map(([r]) => r));
  const from = inner > radius / 3 ? inner : -radius; // one side of a ring is enough
  const [low, high] = extent(rest.map(([, z]) => z));
  const reach = MOTION_SHARE * (radius - inner);
  const at = (moment) => {
    const phase = (2 * Math.PI * moment) / MOTION_MOMENTS;
    const moved = (i) => (real[i] * Math.cos(phase) - imaginary[i] * Math.sin(phase)) / 127;
    return rest.map((point, i) => point.map((value, axis) => value + reach * moved(2 * i + axis)));
  };
  const named = (name) => ({ name, showlegend: true });
  const traces = [
    ...Array.from({ length: MOTION_MOMENTS }, (_, moment) =>
      mirroredTrace(at(moment), { color: "#c9d6e2", width: 1 }),
    ),
    mirroredTrace(rest, { color: "#1c2128", width: 1.5, dash: "dot" }, named("At rest")),
    mirroredTrace(at(0), { color: "#0072b2", width: 2.5 }, named("Extreme")),
    mirroredTrace(at(MOTION_MOMENTS / 2), { color: "#d55e00", width: 2.5 }, named("Opposite")),
  ];
  const kilohertz = (motion.frequencies[index] / 1000).toFixed(2);
  const text = `Peak ${motion.peaks[index].toPrecision(2)} µm at ${kilohertz} kHz`;
  const within = (start, end) => ({ range: [start - 1.2 * reach, end + 1.2 * reach] });
  const layout = {
    font: FONT,
    title: { text, font: { size: 13 }, y: 0.97 },
    margin: { l: 48, r: 8, t: 64, b: 52 },
    dragmode: false,
    legend: { orientation: "h", x: 0.5, xanchor: "center", y: 1, yanchor: "bottom" },
    xaxis: { ...sectionAxis("z (mm)"), ...within(low, high) },
    yaxis: { ...sectionAxis("r (mm)"), ...within(from, radius), scaleanchor: "x" },
  };
  return Plotly.react("motion-view", traces, layout, plotConfig(["toImage"]));
}
