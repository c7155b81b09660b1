// Hands one chart to Plotly: in the current theme, with its zoom kept, and by the cheapest way that is right.
atlas.plot = (() => {
  const CONFIG = {
    displaylogo: false,
    showSendToCloud: false,
    showTips: false,
    modeBarButtons: [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d"]],
    doubleClick: "reset",
  };
  const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };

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
    const axis = { gridcolor: "var(--grid)", linecolor: "var(--line)", zeroline: false, automargin: true, ticklabeloverflow: "allow", title };
    const colorbar = narrow
      ? { orientation: "h", yref: "container", y: 0, yanchor: "bottom", thickness: 8, outlinewidth: 0, tickangle: 0, nticks: 5, title: { font, side: "right" } }
      : { thickness: 10, outlinewidth: 0, xpad: 6, ypad: 0, title: { font, side: "right" } };
    return {
      layout: {
        font,
        paper_bgcolor: "var(--card)",
        plot_bgcolor: "var(--card)",
        // Room for the usual labels: Plotly draws a chart twice whenever its margins have to change.
        margin: { l: (narrow ? 4 : 5) * size, r: 12, t: 10, b: 3.4 * size },
        xaxis: { ...axis, showline: true },
        yaxis: { ...axis, automargin: "width" },
        legend: { orientation: "h", x: 0, y: 1.01, yanchor: "bottom", bgcolor: "rgba(0,0,0,0)", itemdoubleclick: false },
        hoverlabel: { bgcolor: "var(--card)", bordercolor: "var(--line)", font: { ...font, color: "var(--ink)" }, namelength: -1 },
        modebar: { bgcolor: "var(--card)", color: "var(--muted)", activecolor: "var(--accent)", orientation: "v" },
        barcornerradius: 2,
        dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // a finger should scroll the page
      },
      data: { heatmap: [{ colorbar }], scatter: [{ marker: { colorbar } }] },
    };
  }

  /** Draw `chart.parts` in `chart.element` at `chart.size`. `chart.drawn` resolves once that is done. */
  function draw(chart) {
    if (chart.moving) return void (chart.drawn = chart.moving.then(() => draw(chart))); // a last frame is still to come
    const style = getComputedStyle(document.documentElement);
    const narrow = window.innerWidth < 600;
    const traces = Array.from({ length: chart.count }, (_, index) => chart.parts[index]);
    const size = parseFloat(style.fontSize) * (narrow ? 0.69 : 0.78);
    const [data, layout] = themed([traces, { ...keepingZoom(chart), ...chart.size, template: template(size, narrow) }], style);
    if (narrow) for (const { marker } of data) if (marker?.size > 6) marker.size *= 0.8;
    const [before, isNew] = [chart.setting, !chart.drawn];
    chart.setting = settingOf(data, layout);
    if (chart.setting && chart.setting === before) return move(chart, data);
    chart.drawn = Plotly.react(chart.element, data, layout, CONFIG);
    if (isNew) chart.element.on("plotly_relayout", (edits) => zoomed(chart, Object.keys(edits)));
  }

  /** All of a figure but its points' places, words and shades; null if changing those could change anything else. */
  function settingOf(data, layout) {
    const isFixed = ([key, axis]) => !/^[xy]axis/.test(key) || axis.range;
    if (!data.every(({ type }) => type === "scatter") || !Object.entries(layout).every(isFixed)) return null;
    const names = (values) => (values.bdata || typeof values[0] === "number" ? null : values); // these label an axis
    const look = (marker) => (marker?.color?.bdata && "cmin" in marker ? { ...marker, color: null } : marker);
    return JSON.stringify([layout, data.map(({ x, y, text, hovertext, marker, ...style }) => [style, look(marker), names(x), names(y)])]);
  }

  /** Redraw the traces alone, which takes half the time. */
  function move(chart, data) {
    chart.drawn = new Promise((resolve) => chart.element.once("plotly_transitioning", resolve));
    chart.moving = Plotly.animate(chart.element, { data }, AT_ONCE).then(() => (chart.moving = null));
  }

  /** Plotly keeps a zoom only while it is given the same ranges, so a zoomed chart goes on with those it had. */
  function keepingZoom(chart) {
    const layout = { ...chart.parts.layout };
    if (chart.beforeZoom?.uirevision !== layout.uirevision) chart.beforeZoom = null;
    for (const [key, axis] of Object.entries(chart.beforeZoom ?? {})) {
      if (/^[xy]axis/.test(key) && layout[key]) layout[key] = { ...layout[key], range: axis.range };
    }
    return { ...layout, uirevision: `${layout.uirevision} ${chart.resets}` };
  }

  /** A zoom edits the ends of a range. A reset edits all of it, back to that of the first draw, so it is redrawn. */
  function zoomed(chart, edits) {
    if (edits.some((key) => /\.range\[/.test(key))) chart.beforeZoom ??= chart.parts.layout;
    if (!edits.some((key) => /\.(auto)?range$/.test(key))) return;
    Object.assign(chart, { beforeZoom: null, resets: (chart.resets ?? 0) + 1 });
    draw(chart);
  }

  return draw;
})();
