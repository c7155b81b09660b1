// Holds each chart's traces, dresses them in the current theme, and hands them to Plotly.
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
  const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
  let charts = {}; // by name: the parts as sent, whether they are still to be drawn, and where
  let texts = {}; // by element id: content for blocks off screen, which waits as their charts do
  let timer = null;
  let revealed = null; // the block that the last click asked to see

  const bodyOf = (name) => document.getElementById(`${name}-body`);
  const sizeOf = (body) => ({ width: body.clientWidth, height: body.clientHeight });
  const isOpen = (name) => document.getElementById(name)?.hidden === false;

  /** How many pixels of an element's height are in the window. */
  function seen(element) {
    const box = element.getBoundingClientRect();
    return Math.min(box.bottom, window.innerHeight) - Math.max(box.top, 0);
  }

  const onScreen = (name) => seen(bodyOf(name)) > bodyOf(name).clientHeight / 3;

  /** The names of the open blocks that can wait. */
  const unseen = () =>
    [...document.querySelectorAll("section.block[id]:not([hidden])")]
      .filter((block) => (block.id in charts ? !onScreen(block.id) : seen(block) <= 0))
      .map((block) => block.id);

  /** Put components in an element: at once, unless it is part of a block that is off screen. */
  function fill(id, children, now = false) {
    const element = document.getElementById(id);
    delete texts[id];
    if (now || !/-(body|caption|title)$/.test(id) || !element?.offsetHeight || seen(element) > 0) atlas.setProps(id, { children });
    else texts[id] = children;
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

  function plot(name) {
    const chart = charts[name];
    const style = getComputedStyle(document.documentElement);
    const narrow = window.innerWidth < 600;
    const data = Array.from({ length: chart.count }, (_, index) => chart.parts[index]);
    const size = parseFloat(style.fontSize) * (narrow ? 0.69 : 0.78);
    const figure = themed({ data, layout: { ...keepingZoom(chart), template: template(size, narrow) } }, style);
    if (narrow) for (const { marker } of figure.data) if (marker?.size > 6) marker.size *= 0.8;
    const isNew = !chart.element;
    const body = bodyOf(name);
    chart.element ??= body.appendChild(document.createElement("div"));
    chart.size = sizeOf(body);
    chart.due = false;
    const layout = { ...figure.layout, ...chart.size };
    const before = chart.setting;
    chart.setting = settingOf(figure.data, layout);
    if (chart.setting && chart.setting === before && !chart.moving) return move(chart, figure.data);
    chart.drawn = Plotly.react(chart.element, figure.data, layout, CONFIG);
    if (!isNew) return;
    chart.element.on("plotly_click", ({ points }) => clicked(chart, points[0]));
    chart.element.on("plotly_relayout", (edits) => zoomed(chart, Object.keys(edits)));
    resizes.observe(body);
  }

  /** All of a figure but where its points lie and what they say; null if changing those could change anything else. */
  function settingOf(data, layout) {
    const isFixed = ([key, axis]) => !/^[xy]axis/.test(key) || (axis.range && !axis.scaleanchor);
    if (!data.every(({ type }) => type === "scatter") || !Object.entries(layout).every(isFixed)) return null;
    const names = (values) => (values.bdata || typeof values[0] === "number" ? null : values); // these label an axis
    return JSON.stringify([layout, data.map(({ x, y, text, hovertext, ...style }) => [style, names(x), names(y)])]);
  }

  /** Redraw the traces alone, which takes half the time. */
  function move(chart, data) {
    chart.moving = true;
    chart.drawn = new Promise((resolve) => chart.element.once("plotly_transitioning", resolve));
    Plotly.animate(chart.element, { data }, AT_ONCE).finally(() => (chart.moving = false));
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
    Object.assign(chart, { beforeZoom: null, resets: chart.resets + 1, due: true });
    draw();
  }

  const due = () => Object.keys(charts).filter((name) => charts[name].due && isOpen(name));
  const isBehind = () => due().length + Object.keys(texts).length > 0;

  function draw() {
    if (revealed && isOpen(revealed)) document.getElementById(revealed).scrollIntoView({ block: "nearest", behavior: "smooth" });
    revealed = null;
    due().filter(onScreen).forEach(plot);
    clearTimeout(timer);
    timer = setTimeout(drawNext, PAUSE_MS);
  }

  /** One at a time, and never while a new view is on its way, so that the controls stay responsive. */
  function drawNext() {
    if (!isBehind()) return;
    const asking = atlas.session.isAsking();
    if (!asking) {
      for (const [id, children] of Object.entries(texts)) fill(id, children, true);
      due().slice(0, 1).forEach(plot);
    }
    timer = setTimeout(drawNext, asking ? PAUSE_MS : 0);
  }

  function update(figures) {
    for (const [name, { count, changed }] of Object.entries(figures)) {
      const chart = (charts[name] ??= { parts: {}, resets: 0 });
      chart.due ||= count !== chart.count || Object.keys(changed).length > 0;
      chart.count = count;
      Object.assign(chart.parts, changed);
    }
  }

  function clicked(chart, point) {
    const { click: pattern, reveals } = chart.parts.layout.meta;
    if (!point || !pattern) return;
    const value = (_, key, decimals = 4) => (typeof point[key] === "number" ? Number(point[key].toFixed(decimals)) : point[key]);
    const changes = Object.entries(pattern).map(([key, text]) => [key, text.replace(/\{(x|y|customdata)(?::(\d))?\}/g, value)]);
    if (changes.some(([, text]) => text.includes("undefined"))) return;
    revealed = reveals;
    atlas.link.set(Object.fromEntries(changes));
  }

  const resizes = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      const chart = charts[target.id.replace(/-body$/, "")];
      const { width, height } = sizeOf(target);
      if (chart?.size && width && (width !== chart.size.width || height !== chart.size.height)) chart.due = true;
    }
    if (due().length) draw();
  });
  window.addEventListener("scroll", () => due().length && draw(), { passive: true });

  const visibleDrawn = () => Promise.all(Object.values(charts).map((chart) => chart.drawn));

  return {
    PAUSE_MS,
    unseen,
    fill,
    update,
    draw,
    visibleDrawn,
    plotOf: (name) => charts[name]?.element,
    forget() {
      resizes.disconnect();
      for (const { element } of Object.values(charts)) if (element) Plotly.purge(element);
      charts = {};
      texts = {};
    },
    restyle() {
      for (const chart of Object.values(charts)) chart.due = true;
      draw();
    },
    async allDrawn() {
      while (isBehind()) await new Promise((resolve) => setTimeout(resolve, 20));
      await visibleDrawn();
    },
  };
})();
