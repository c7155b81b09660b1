// The link is the app's whole state: a page name and a query. This file reads and changes it.
// Scripts load in order of name and share the one global, `atlas`.
const atlas = { config: JSON.parse(document.body.dataset.configuration) };
window.dash_clientside = Object.assign(window.dash_clientside || {}, { atlas: {} });

atlas.setProps = (id, props) => window.dash_clientside.set_props(id, props);

/** Call `handler(element, event)` for events on anything that matches `selector`, now or later. */
atlas.on = (type, selector, handler) =>
  document.addEventListener(type, (event) => {
    const element = event.target.closest?.(selector);
    if (element) handler(element, event);
  });

atlas.link = (() => {
  const SAME_STEP_MS = 1200; // changes to one key this close together are one step in the history
  const ADDRESS_PAUSE_MS = 500;
  const family = (key) => key.split(".")[0];
  const pick = (query, keep) => Object.fromEntries(Object.entries(query).filter(([key]) => keep(key)));
  let last = { keys: "", time: 0 };
  let timer = null;

  const parse = (url) => ({
    page: url.pathname.slice(atlas.config.base.length),
    query: Object.fromEntries(url.searchParams),
    hash: url.hash,
  });

  let state = parse(new URL(location.href));

  function address({ page, query, hash = "" }) {
    const search = new URLSearchParams(query).toString();
    return atlas.config.base + page + (search && `?${search}`) + hash;
  }

  function flush() {
    if (timer) history.replaceState(null, "", address(state));
    clearTimeout(timer);
    timer = null;
  }

  /** Browsers limit how often the address may change, and take time over each change. */
  function flushLater() {
    clearTimeout(timer);
    timer = setTimeout(flush, ADDRESS_PAUSE_MS);
  }

  function go(next, { replace = false, sliding = false } = {}) {
    const leaving = next.page !== state.page;
    if (leaving || !replace) flush();
    state = next;
    if (leaving) atlas.setProps("address", { href: location.origin + address(state) }); // Dash Pages takes it from here
    else if (replace) flushLater();
    else history.pushState(null, "", address(state));
    atlas.session.refresh(sliding);
  }

  /** Set keys; null drops one. `clears` drops whole families first. */
  function set(changes, { clears = [], replace = false, sliding = false } = {}) {
    const query = pick(state.query, (key) => !clears.includes(family(key)) && !clears.includes(key));
    for (const [key, value] of Object.entries(changes)) {
      if (value === null) delete query[key];
      else query[key] = String(value);
    }
    if (address({ ...state, query }) === address(state)) return;
    const step = { keys: Object.keys(changes).join(), time: Date.now() };
    const continues = step.keys === last.keys && step.time - last.time < SAME_STEP_MS;
    last = step;
    go({ ...state, query }, { replace: replace || continues, sliding });
  }

  /** Where a link written as `href` leads, with the keys that follow the user added. */
  function resolve(href, fresh = false) {
    const target = parse(new URL(href, location.origin + atlas.config.base));
    const own = fresh || "species" in target.query;
    const follows = (key) =>
      (fresh ? atlas.config.display : atlas.config.shared).includes(family(key)) &&
      !(own && atlas.config.species.includes(family(key)));
    return { ...target, query: { ...pick(state.query, follows), ...target.query } };
  }

  function aim(anchor) {
    if (anchor.getAttribute("href") !== anchor.dataset.aimed) anchor.dataset.written = anchor.getAttribute("href");
    const target = resolve(anchor.dataset.written, anchor.classList.contains("fresh"));
    anchor.setAttribute("href", (anchor.dataset.aimed = address(target)));
    return target;
  }

  function read() {
    clearTimeout(timer);
    timer = null;
    last = { keys: "", time: 0 };
    state = parse(new URL(location.href));
    atlas.session.refresh();
  }

  for (const type of ["pointerover", "focusin"]) atlas.on(type, "a.go", aim);
  atlas.on("click", "a.go", (anchor, event) => {
    const target = aim(anchor);
    const hasStarted = document.getElementById("results"); // the bar is there before Dash is
    if (!hasStarted || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(target);
  });
  atlas.on("click", "[data-set]", ({ dataset }) => {
    last = { keys: "", time: 0 };
    set(JSON.parse(dataset.set), { clears: dataset.clears.split(" ") });
  });
  window.addEventListener("popstate", read);

  return { go, set, resolve, address, flush, get state() { return state; } };
})();
