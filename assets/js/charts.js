// Starting Plotly, what a click or a zoom on a chart does, and which blocks are out of sight.
atlas.charts = (() => {
  let zooms = {}; // by chart: see `Zoom` in `components/server/reply.py`
  let revealed = null; // the block that the last click asked to see

  // Plotly takes longer to start than all else together. It is fetched while Dash starts, and run while the server
  // draws the first view. Left to `dcc.Graph`, both would wait for that view.
  const addToHead = (tag, properties) => document.head.append(Object.assign(document.createElement(tag), properties));
  const { href } = document.querySelector("link[as=script]");
  // That link may have finished already. A second one shares its download, and says when it is done.
  const fetched = new Promise((done) => {
    addToHead("link", { rel: "preload", as: "script", href, onload: done, onerror: done });
    setTimeout(done, 3000); // a browser that never says so must still get its page
  });
  let isStarted = false;

  function start() {
    if (isStarted) return;
    isStarted = true;
    const run = () => addToHead("script", { src: href });
    if (window.requestIdleCallback) requestIdleCallback(run, { timeout: 200 });
    else run();
  }

  function clicked({ click: pattern, reveals }, point) {
    if (!point || !pattern) return;
    const value = (_, key, decimals = 4) => (typeof point[key] === "number" ? Number(point[key].toFixed(decimals)) : point[key]);
    const changes = Object.entries(pattern).map(([key, text]) => [key, text.replace(/\{(x|y|customdata)(?::(\d))?\}/g, value)]);
    if (changes.some(([, text]) => text.includes("undefined"))) return;
    revealed = reveals;
    atlas.link.set(Object.fromEntries(changes));
  }

  /** A zoom edits the ends of a range, and a reset the whole of it. */
  function zoomed(name, layout, edits) {
    const { zoom: key } = layout.meta;
    const resets = zooms[name]?.resets ?? 0;
    if (edits.some((edit) => /\.(auto)?range$/.test(edit))) {
      zooms[name] = { resets: resets + 1 };
      if (key) atlas.link.set({ [key]: null });
      atlas.session.redraw();
    } else if (edits.some((edit) => edit.includes(".range["))) {
      const axes = Object.entries(layout).filter(([axis, { range }]) => /^[xy]axis/.test(axis) && range);
      if (key) atlas.link.set({ [key]: [...layout.xaxis.range, ...layout.yaxis.range].map((end) => Number(end.toFixed(3))).join() });
      else zooms[name] = { resets, revision: layout.uirevision, ranges: Object.fromEntries(axes.map(([axis, { range }]) => [axis, range])) };
    }
  }

  /** The clientside callback for every graph's `clickData` and `relayoutData`. */
  function touched() {
    const { triggered, states_list } = window.dash_clientside.callback_context;
    for (const { prop_id, value } of triggered.filter(({ value }) => value)) {
      const [, id, prop] = prop_id.match(/^(.*)\.(\w+)$/);
      const name = JSON.parse(id).chart;
      const { layout } = states_list[0].find((state) => state.id.chart === name).value;
      if (prop === "clickData") clicked(layout.meta, value.points[0]);
      else zoomed(name, layout, Object.keys(value));
    }
  }

  /** A chart counts as seen if half of it is in the window. */
  function isUnseen(body) {
    const { top, bottom, height } = body.getBoundingClientRect();
    const seen = Math.min(bottom, window.innerHeight) - Math.max(top, 0);
    return seen <= (body.matches(".plot") ? height / 2 : 0);
  }

  const unseen = () => [...document.querySelectorAll(".block > .body:not([hidden])")].filter(isUnseen).map((body) => body.parentElement.id);

  /** Scroll to the element `sought` by the link, or to the block that a click has filled. */
  function reveal(sought) {
    if (sought) document.getElementById(sought)?.scrollIntoView();
    if (revealed) document.getElementById(revealed)?.scrollIntoView({ block: "nearest", behavior: "smooth" });
    revealed = null;
  }

  async function drawn() {
    while (document.querySelector(".dash-graph--pending")) await new Promise((resolve) => setTimeout(resolve, 10));
  }

  window.dash_clientside.atlas.touched = touched;
  return { fetched, start, unseen, reveal, drawn, zooms: () => structuredClone(zooms), forget: () => (zooms = {}) };
})();
