// The switches of the shell: theme, projector mode, the menus on a phone, and progress and brief messages.
atlas.display = (() => {
  const root = document.documentElement;
  const $ = (id) => document.getElementById(id);
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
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
    const look = `${theme} ${projector} ${page}`;
    if (look === applied) return;
    applied = look;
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
    atlas.figures.restyle();
  }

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
    atlas.link.flush();
    try {
      await navigator.clipboard.writeText(location.href);
      toast("Link copied. It opens this very view.");
    } catch {
      window.prompt("Copy this link. It opens this very view.", location.href); // no clipboard without HTTPS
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
    $("results").focus();
  });
  prefersDark.addEventListener("change", apply);
  root.dataset.theme = themeOf(new URLSearchParams(location.search).get("theme"));

  return { apply, toast, progress };
})();
