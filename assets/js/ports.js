// The table of ranked ports. Its rows are fetched once a view is drawn, so that they never hold up a slider.
(() => {
  const GRID = "ranking-grid";
  const UNRELATED = ["sort", "theme", "projector"];
  const element = (...parts) => React.createElement(...parts);
  const listening = new WeakSet();
  let loaded = null; // the grid, and the query whose rows it holds or is about to

  const opening = (row) => ({ tab: null, water: null, record: null, months: null, mean: null, amplitude: null, place: row.place });

  Object.assign((window.dashAgGridComponentFunctions ??= {}), {
    PlaceName: ({ value, data }) =>
      element("button", { className: "place-name", title: value, tabIndex: -1, onClick: () => open(data) }, value),
    Verdict: ({ value, data }) => element("span", { className: `verdict ${data.tone}`, title: value }, value),
  });

  function open(row) {
    atlas.link.set(opening(row));
    window.scrollTo(0, 0);
  }

  /** Numbers go on the right, and blanks sort last in either direction. */
  function definition({ decimals, signed, ...column }) {
    const text = new Intl.Collator("en").compare;
    const compare = decimals === undefined ? text : (a, b) => a - b;
    const blank = (value) => value === null || value === "";
    column.comparator = (a, b, _, __, descending) =>
      blank(a) || blank(b) ? (blank(a) - blank(b)) * (descending ? -1 : 1) : compare(a, b);
    column.hide = column.field === "rank" && window.innerWidth < 600; // leaves room for Λp on a phone
    if (decimals === undefined) return column;
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    const format = new Intl.NumberFormat("en-GB", { ...digits, signDisplay: signed ? "always" : "auto" }).format;
    const valueFormatter = ({ value }) => (value === null ? "" : format(value).replace("-", "−"));
    return { ...column, type: "rightAligned", valueFormatter };
  }

  function sort(api) {
    const key = atlas.link.state.query.sort ?? "";
    const state = [{ colId: key.replace(/^-/, ""), sort: key.startsWith("-") ? "desc" : "asc" }];
    api.applyColumnState({ state, defaultState: { sort: null } });
  }

  function listen(api) {
    listening.add(api);
    api.addEventListener("sortChanged", ({ source }) => {
      if (source !== "uiColumnSorted") return;
      const column = api.getColumnState().find((state) => state.sort);
      atlas.link.set({ sort: column ? `${column.sort === "desc" ? "-" : ""}${column.colId}` : null });
    });
    api.addEventListener("cellKeyDown", ({ event, data }) => event.key === "Enter" && open(data));
  }

  async function load() {
    const card = document.getElementById("ranking");
    if (document.body.dataset.state !== "idle" || !card || card.hidden) return;
    const query = new URLSearchParams(Object.entries(atlas.link.state.query).filter(([key]) => !UNRELATED.includes(key)));
    const api = await window.dash_ag_grid.getApiAsync(GRID);
    if (!listening.has(api)) listen(api);
    if (loaded?.api === api && loaded.query === `${query}`) return sort(api);
    if (document.getElementById("results").classList.contains("stale")) return; // the last good rows stay
    const mine = (loaded = { api, query: `${query}` });
    card.setAttribute("aria-busy", true);
    const response = await fetch(`${atlas.config.base}download/ports/rows.json?${query}`).catch(() => null);
    const table = response?.status === 200 ? await response.json() : null;
    if (loaded !== mine || api.isDestroyed()) return;
    if (!table) {
      loaded = null;
      return atlas.display.toast("The table could not be loaded. Change a control, or reload the page.");
    }
    const values = Object.entries(table.values);
    const rowData = table.values.name.map((_, row) => Object.fromEntries(values.map(([key, column]) => [key, column[row]])));
    api.updateGridOptions({ columnDefs: table.columns.map(definition), rowData });
    sort(api);
    card.setAttribute("aria-busy", false);
  }

  new MutationObserver(load).observe(document.body, { attributeFilter: ["data-state"] });
})();
