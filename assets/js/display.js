// The switches of the shell: theme, projector mode, the menus on a phone, and progress and brief messages.
atlas.display = (() => {
  const root = document.documentElement;
  const $ = (id) => document.getElementById(id);
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const isNarrow = matchMedia("(max-width: 600px)");
  let applied = "";
  let toastTimer = null;
  let onCancel = null;

  function themeOf(asked) {
    return ["light", "dark"].includes(asked) ? asked : prefersDark.matches ? "dark" : "light";
  }

  const mark = (name, state, value) => document.querySelector(`[data-switch=${name}]`)?.setAttribute(state, value);

  function unfold(name, open) {
    root.toggleAttribute(`data-${name}`, open);
    mark(name, "aria-expanded", open);
  }

  function apply() {
    const { page, query } = atlas.link.state;
    const [theme, projector] = [themeOf(query.theme), query.projector === "1"];
    const wanted = `${theme} ${projector} ${page}`;
    if (wanted === applied) return;
    applied = wanted;
    root.dataset.theme = theme;
    root.toggleAttribute("data-projector", projector);
    mark("theme", "aria-pressed", theme === "dark");
    mark("projector", "aria-pressed", projector);
    unfold("menu", false);
    unfold("sheet", false);
    for (const anchor of document.querySelectorAll("nav a")) {
      if (anchor.pathname === atlas.config.base + page) anchor.setAttribute("aria-current", "page");
      else anchor.removeAttribute("aria-current");
    }
    if (root.dataset.mantineColorScheme !== theme) atlas.setProps("mantine", { forceColorScheme: theme });
  }

  /** What the server needs to know of this screen to draw figures for it. */
  const look = () => ({
    theme: root.dataset.theme,
    projector: root.hasAttribute("data-projector"),
    rem: parseFloat(getComputedStyle(root).fontSize),
    narrow: isNarrow.matches,
    touch: matchMedia("(pointer: coarse)").matches,
  });

  function toast(text) {
    $("toast").textContent = text;
    clearTimeout(toastTimer);
    toastTimer = setTimeout(() => ($("toast").textContent = ""), 2000 + 50 * text.length);
  }

  /** Show `{share, text}` with a Cancel button, or nothing. */
  function progress(work, cancel) {
    $("progress").hidden = !work;
    if (!work) return;
    onCancel = cancel;
    $("progress-text").textContent = work.text;
    $("progress-bar").value = work.share;
  }

  async function copy() {
    const { state, address } = atlas.link;
    const link = location.origin + address({ ...state, query: { ...atlas.session.latest()?.pins, ...state.query } });
    try {
      await navigator.clipboard.writeText(link);
      toast("Link copied. It opens this very view.");
    } catch {
      window.prompt("Copy this link. It opens this very view.", link); // no clipboard without HTTPS
    }
  }

  const switches = {
    copy,
    theme: () => atlas.link.set({ theme: root.dataset.theme === "dark" ? "light" : "dark" }),
    projector: () => atlas.link.set({ projector: root.hasAttribute("data-projector") ? null : 1 }),
    menu: () => unfold("menu", !root.hasAttribute("data-menu")),
    sheet: () => unfold("sheet", !root.hasAttribute("data-sheet")),
    cancel() {
      progress(null);
      onCancel();
    },
  };
  atlas.on("click", "[data-switch]", (button) => switches[button.dataset.switch]());
  atlas.on("click", "nav a", () => unfold("menu", false));
  atlas.on("click", ".skip", (_, event) => {
    event.preventDefault();
    $("results")?.focus();
  });
  for (const media of [prefersDark, isNarrow]) media.addEventListener("change", () => atlas.session.redraw());
  window.addEventListener("resize", () => root.hasAttribute("data-projector") && atlas.session.redraw()); // its type scales
  root.dataset.theme = themeOf(new URLSearchParams(location.search).get("theme"));

  return { apply, look, toast, progress };
})();
