"use strict";
// The diagrams along the shaft, with their values under the cursor.

// The unit, then each curve's column and name.
const DIAGRAMS = {
  moments: [
    "N·m",
    { bending: "M", moment_y: "momentY", moment_z: "momentZ", torque: "T", equivalent_moment: "equivalent" },
  ],
  forces: ["N", { shear_y: "Qy", shear_z: "Qz" }],
  stress: ["MPa", { stress: "σE" }],
  factor: ["", { s: "S" }],
  deflection: ["mm", { deflection: "f" }],
};

function showDiagram(scene, picked) {
  const node = byId("diagrams"),
    chosen = byId("diagram").value,
    [unit, curves] = DIAGRAMS[chosen];
  if (!node.clientWidth) return;
  const traces = Object.entries(curves).map(([column, name], index) => ({
    x: scene.diagram.x,
    y: scene.diagram[column].map((value) => (column === "torque" ? Math.abs(value) : value)),
    name: say(name),
    mode: "lines",
    line: { width: index ? 1.3 : 2 },
    fill: index ? "none" : "tozeroy",
    hovertemplate: `%{y:.4~r} ${say(unit)}`,
  }));
  const across = Math.max(...scene.steps.map((step) => step.d));
  const shapes = scene.steps.map((step, index) => ({
    type: "rect",
    layer: "below",
    yref: "paper",
    x0: step.x,
    x1: step.x + step.length,
    y0: 0.5 - (0.3 * step.d) / across,
    y1: 0.5 + (0.3 * step.d) / across,
    fillcolor: index === picked?.step ? "#e4d7fb" : "#f2f4f7",
    line: { width: 1, color: "#dde1e6" },
  }));
  const yaxis = {
    title: { text: say(unit), standoff: 4 },
    fixedrange: true,
    automargin: true,
    rangemode: "tozero",
    exponentformat: "none",
    tickformat: "~r",
  };
  if (chosen === "factor") {
    yaxis.range = [0, 4 * Math.max(scene.required, Math.min(...scene.sections.map((section) => section.s), 1000))];
    shapes.push({
      type: "line",
      x0: 0,
      x1: scene.length,
      y0: scene.required,
      y1: scene.required,
      line: { color: "#b3261e", dash: "dash", width: 1 },
    });
  }
  const layout = {
    width: node.clientWidth,
    height: node.clientHeight,
    margin: { l: 30, r: 10, t: 6, b: 22 },
    font: { size: 11 },
    separators: speech.lang === "ru" ? ", " : ". ",
    hovermode: "x unified",
    shapes,
    yaxis,
    showlegend: true,
    legend: { orientation: "h", y: 1, yanchor: "bottom", itemwidth: 30 },
    xaxis: {
      range: [0, scene.length],
      fixedrange: true,
      showgrid: false,
      hoverformat: ".1~f",
      ticksuffix: ` ${say("mm")}`,
      showticksuffix: "first",
    },
    annotations: scene.diagram.x.length
      ? []
      : [{ text: say("noLoads"), showarrow: false, xref: "paper", yref: "paper", x: 0.5, y: 0.5 }],
  };
  return Plotly.react(node, traces, layout, { displayModeBar: false });
}
