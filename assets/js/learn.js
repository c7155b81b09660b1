// The lessons page. Its animation steps a month in the link, so that every frame is a view that can be sent.
(() => {
  const FRAME_MS = 650;
  let timer = null;

  function stop(button) {
    clearInterval(timer);
    timer = null;
    button.textContent = "Play";
  }

  function advance(button) {
    if (!button.isConnected || !button.offsetParent) return stop(button);
    if (document.body.dataset.state === "busy") return; // a slow machine slows the film; it skips no month
    const key = button.dataset.play;
    atlas.link.set({ [key]: ((Math.floor(atlas.link.state.query[key]) || 1) % 12) + 1 }, { replace: true });
  }

  atlas.on("click", "[data-play]", (button) => {
    if (timer) return stop(button);
    button.textContent = "Pause";
    timer = setInterval(advance, FRAME_MS, button);
    advance(button);
  });

  // The browser marks :target only when it loads a page, and links here change the view in place.
  new MutationObserver(() => {
    for (const entry of document.querySelectorAll(".glossary > div")) entry.classList.toggle("sought", `#${entry.id}` === location.hash);
  }).observe(document.body, { attributeFilter: ["data-state"] });
})();
