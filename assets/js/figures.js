// Holds each chart's traces, dresses them in the current theme, and hands them to dcc.Graph.
// Charts on screen are drawn at once; the rest wait until the user pauses.
atlas.figures = (() => {
  const PAUSE_MS = 200;
  const CONFIG = {
    displaylogo: false,
    showSendToCloud: false,
    showTips: false,
    modeBarButtons: [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d"]],
    doubleClick: "reset",
  };
  let charts = {}; // by name: the parts as sent, whether they are still to be drawn, and the last stamp
  let stamps = 0;
  let timer = null;
  let revealed = null; // the block that the last click asked to see

  const frame = () => new Promise((resolve) => (document.hidden ? setTimeout(resolve, 50) : requestAnimationFrame(resolve)));
  const plotOf = (name) => document.querySelector(`#${CSS.escape(name)}-body .js-plotly-plot`);
  const isOpen = (name) => document.getElementById(name)?.hidden === false;

  function onScreen(name) {
    const box = document.getElementById(`${name}-body`).getBoundingClientRect();
    return Math.min(box.bottom, window.innerHeight) - Math.max(box.top, 0) > box.height / 3;
  }

  /** A copy with CSS variables replaced by their values. */
  function themed(part, style) {
    if (typeof part === "string") return part.startsWith("var(--") ? style.getPropertyValue(part.slice(4, -1)).trim().replace(/^"|"$/g, "") || part : part;
    if (Array.isArray(part)) return part.map((item) => themed(item, style));
    if (part === null || typeof part !== "object" || part.bdata) return part;
    return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, themed(value, style)]));
  }

  function template(size, narrow) {
    const font = { family: "var(--font)", size, color: "var(--muted)" };
    const title = { font: { ...font, color: "var(--ink)" }, standoff: 8 };
    const axis = { gridcolor: "var(--grid)", linecolor: "var(--line)", zeroline: false, automargin: true, title };
    const colorbar = narrow
      ? { orientation: "h", yref: "container", y: 0, yanchor: "bottom", thickness: 8, outlinewidth: 0, tickangle: 0, nticks: 5, title: { font, side: "right" } }
      : { thickness: 10, outlinewidth: 0, xpad: 6, ypad: 0, title: { font, side: "right" } };
    return {
      layout: {
        font,
        paper_bgcolor: "var(--card)",
        plot_bgcolor: "var(--card)",
        margin: { l: 4 * size, r: 12, t: 10, b: 3.4 * size },
        xaxis: { ...axis, showline: true },
        yaxis: axis,
        legend: { orientation: "h", x: 0, y: 1.01, yanchor: "bottom", bgcolor: "rgba(0,0,0,0)", itemdoubleclick: false },
        hoverlabel: { bgcolor: "var(--card)", bordercolor: "var(--line)", font: { ...font, color: "var(--ink)" }, namelength: -1 },
        modebar: { bgcolor: "var(--card)", color: "var(--muted)", activecolor: "var(--accent)", orientation: "v" },
        barcornerradius: 2,
        dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // a finger should scroll the page
      },
      data: { heatmap: [{ colorbar }], scatter: [{ marker: { colorbar } }] },
    };
  }

  function plot(name) {
    const chart = charts[name];
    const style = getComputedStyle(document.documentElement);
    const narrow = window.innerWidth < 600;
    const data = Array.from({ length: chart.count }, (_, index) => chart.parts[index]);
    const layout = { ...chart.parts.layout, template: template(parseFloat(style.fontSize) * (narrow ? 0.69 : 0.78), narrow) };
    const figure = themed({ data, layout }, style);
    if (narrow) for (const { marker } of figure.data) if (marker?.size > 6) marker.size *= 0.8;
    figure.layout.meta = { ...layout.meta, stamp: ++stamps };
    const id = { key: name, kind: "graph" };
    if (chart.stamp) atlas.setProps(id, { figure });
    else {
      const props = { id, figure, config: CONFIG, responsive: true, style: { height: "100%" } };
      atlas.setProps(`${name}-body`, { children: { namespace: "dash_core_components", type: "Graph", props } });
    }
    Object.assign(chart, { stamp: stamps, due: false });
  }

  const due = () => Object.keys(charts).filter((name) => charts[name].due && isOpen(name));

  function draw() {
    if (revealed && isOpen(revealed)) document.getElementById(revealed).scrollIntoView({ block: "nearest", behavior: "smooth" });
    revealed = null;
    due().filter(onScreen).forEach(plot);
    clearTimeout(timer);
    timer = setTimeout(() => due().forEach(plot), PAUSE_MS);
  }

  function update(figures) {
    for (const [name, { count, changed }] of Object.entries(figures)) {
      const chart = (charts[name] ??= { parts: {} });
      chart.due ||= count !== chart.count || Object.keys(changed).length > 0;
      chart.count = count;
      Object.assign(chart.parts, changed);
    }
  }

  const behind = (name) => isOpen(name) && charts[name].stamp !== plotOf(name)?._fullLayout?.meta?.stamp;

  async function until(done) {
    while (!done()) await frame();
  }

  window.dash_clientside.atlas.clicked = () => {
    for (const { key: name } of atlas.controls.triggers()) {
      const point = atlas.propsOf({ key: name, kind: "graph" })?.clickData?.points[0];
      const { click: pattern, reveals } = charts[name]?.parts.layout.meta ?? {};
      if (!point || !pattern) continue;
      const value = (_, key, decimals = 4) => (typeof point[key] === "number" ? Number(point[key].toFixed(decimals)) : point[key]);
      const changes = Object.entries(pattern).map(([key, text]) => [key, text.replace(/\{(x|y|customdata)(?::(\d))?\}/g, value)]);
      if (changes.some(([, text]) => text.includes("undefined"))) continue;
      revealed = reveals;
      atlas.link.set(Object.fromEntries(changes));
    }
  };
  window.addEventListener("scroll", () => due().length && draw(), { passive: true });

  return {
    update,
    draw,
    plotOf,
    forget: () => (charts = {}),
    restyle() {
      for (const chart of Object.values(charts)) chart.due = true;
      draw();
    },
    visibleDrawn: () => until(() => !Object.keys(charts).some(behind)),
    allDrawn: () => until(() => !due().length && !Object.keys(charts).some(behind)),
  };
})();
