// Plotly charts in the report's style. Each is drawn once it is on the page and has a width.

const COLOURS = {
  main: "#1f5f8b",
  faint: "#a3c0d4",
  band: "rgba(31, 95, 139, 0.13)",
  good: "#1b7a55",
  goodBand: "rgba(27, 122, 85, 0.11)",
  alert: "#c2701a",
  muted: "#5d6875",
  grid: "#e9ecf0",
};
const CHART_OPTIONS = { displayModeBar: false, showTips: false };
const chartSpecs = new WeakMap();

/** Plotly reads markup in every label, so text from the data goes through this. */
const plain = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function axis({ title, ...options }) {
  return {
    title: title && { text: plain(title), standoff: 8, font: { size: 12 } },
    automargin: true,
    ticklabelstandoff: 4,
    fixedrange: true,
    zeroline: false,
    gridcolor: COLOURS.grid,
    exponentformat: "B",
    separatethousands: true,
    ...options,
  };
}

/** `label` describes the chart to those who cannot see it. */
function chart(label, traces, { x, y, ...layout }) {
  const node = el("div.chart", { role: "img", "aria-label": label });
  const data = traces
    .flat()
    .filter(Boolean)
    .map(({ name, hover, ...trace }) => ({
      name: name && plain(name),
      showlegend: Boolean(name),
      hovertext: hover?.map(plain),
      hoverinfo: hover ? "text" : "skip",
      ...trace,
    }));
  const showlegend = data.some((trace) => trace.showlegend);
  chartSpecs.set(node, {
    data,
    layout: {
      font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: COLOURS.muted },
      // Room for the usual labels. Where they need more, Plotly has to draw the chart again.
      margin: { l: 64, r: 20, t: showlegend ? 42 : 20, b: x?.title ? 52 : 35 },
      showlegend,
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", traceorder: "normal" },
      hoverlabel: { bgcolor: "#fff", bordercolor: COLOURS.muted, font: { color: "#1b2530" } },
      hovermode: "closest",
      dragmode: false,
      xaxis: axis({ showgrid: false, showline: true, linecolor: "#c9cfd6", ...x }),
      yaxis: axis({ ticklabeloverflow: "allow", ...y }),
      ...layout,
    },
  });
  return node;
}

/** Draw the charts that are new, or whose size has changed. */
function drawCharts() {
  if (!window.Plotly) return;
  for (const node of document.querySelectorAll(".chart")) {
    const size = { width: node.clientWidth, height: node.clientHeight };
    if (size.width && (size.width !== node.layout?.width || size.height !== node.layout.height)) {
      const { data, layout } = structuredClone(chartSpecs.get(node));
      Plotly.newPlot(node, data, { ...layout, ...size }, CHART_OPTIONS);
    }
  }
}

/** Swap a container's content, and let go of the charts that it held. */
function show(container, ...content) {
  for (const node of container.querySelectorAll(".js-plotly-plot")) Plotly.purge(node);
  container.replaceChildren(...present(content));
  drawCharts();
}

function line(x, y, options = {}) {
  const mode = x.length > 12 ? "lines" : "lines+markers";
  return { x, y, mode, line: { color: COLOURS.main, width: 2 }, ...options };
}

function bars(x, y, colour, options = {}) {
  return { type: "bar", x, y, marker: { color: colour }, ...options };
}

function band(x, low, high, name) {
  const edge = { x, mode: "lines", line: { width: 0 } };
  return [
    { ...edge, y: low },
    { ...edge, y: high, name, fill: "tonexty", fillcolor: COLOURS.band },
  ];
}

/** A logarithmic axis whose ticks are round numbers, written out. */
function logAxis(title, low, high) {
  const decades = Math.log10(high / low);
  const steps = decades > 3 ? [1] : decades > 1.5 ? [1, 3] : [1, 2, 5];
  const range = [Math.log10(low), Math.log10(high)];
  if (decades < 0.8) return { title, type: "log", range, tickformat: ",~g" };
  const tickvals = [];
  const stride = Math.ceil(decades / 6);
  for (let power = Math.floor(range[0]); power <= range[1]; power += stride) {
    tickvals.push(...steps.map((step) => step * 10 ** power));
  }
  return { title, type: "log", range, tickvals, ticktext: tickvals.map(number), tickangle: 0 };
}

/** Plots 1 − share in per cent. The axis fits the data, and stops at 100%. */
const upPercent = (share) => (known(share) ? 100 * (1 - share) : null);

function upAxis(title, shares) {
  const [best, worst] = [least(shares), greatest(shares)];
  // The second term keeps a trifling change from filling the chart.
  const room = Math.max(0.12 * (worst - best), 0.1 * worst - (worst - best) / 2) || 0.001;
  const range = [Math.min(worst + room, 1.02), Math.max(best - room, -room / 4)].map(upPercent);
  return { title, range, ticksuffix: "%", nticks: 6, exponentformat: "none" };
}

/** An axis of whole numbers, such as years or trips. */
function wholeAxis(title, values) {
  const span = greatest(values) - least(values);
  return { title, tickformat: "d", tickangle: 0, ...(span < 6 && { dtick: 1 }) };
}

const countAxis = (title, counts) => ({ ...wholeAxis(title, [0, ...counts]), rangemode: "tozero" });

function monthAxis(months) {
  const step = [1, 3, 6, 12, 24, 60, 120].find((each) => months.length <= 6 * each) ?? 600;
  const tickformat = step < 12 ? "%b<br>%Y" : "%Y";
  return { type: "date", tick0: "2000-01-01", dtick: `M${step}`, tickformat, tickangle: 0 };
}
