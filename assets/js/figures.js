// Holds each chart's traces, and decides when they are drawn.
// Charts on screen are drawn at once; the rest wait until the user pauses.
atlas.figures = (() => {
  const PAUSE_MS = 200;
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

  function plot(name) {
    const [chart, body] = [charts[name], bodyOf(name)];
    const isNew = !chart.element;
    chart.element ??= body.appendChild(document.createElement("div"));
    Object.assign(chart, { size: sizeOf(body), due: false });
    atlas.plot(chart);
    if (!isNew) return;
    chart.element.on("plotly_click", ({ points }) => clicked(chart, points[0]));
    resizes.observe(body);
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
      const chart = (charts[name] ??= { parts: {} });
      chart.due ||= count !== chart.count || Object.keys(changed).length > 0;
      chart.count = count;
      Object.assign(chart.parts, changed);
    }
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
