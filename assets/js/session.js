// Decides when to ask the draw callback for the view that the link describes.
// One request is in flight at a time, so a fast drag skips to its last value instead of queueing.
// <body data-state> is "busy", then "shown" once what is on screen is drawn, then "idle".
atlas.session = (() => {
  const PAUSE_MS = 200;
  const POLL_MS = 250;
  const RETRY_MS = 2000;
  const PATIENCE_MS = 60000;
  const lettered = document.fonts.load("1em Inter", "aλ").catch(() => null); // Plotly measures each text only once
  let mounted = null; // the name of the page whose frame is on screen
  let held = {}; // a digest of each part of that frame
  let turn = 0;
  let asked = null; // the link that the request in flight is for, and the digests that it was sent with
  let sliding = false; // whether a slider made the last change
  let latest = null; // the last reply that drew something
  let settled = null; // the last link that was drawn in full
  let trial = null; // while an upload is being tried: the link to go back to
  let cancelled = null; // the link that the user has stopped waiting for
  let job = null;
  let timer = null;

  const setState = (state) => (document.body.dataset.state = state);
  const isMounted = ({ page }) => mounted === (atlas.config.pages.includes(page) ? page : "not-found");
  const giveUp = () => atlas.display.toast("The server is not answering. Reload the page.");

  function later(wait, action = ask) {
    clearTimeout(timer);
    timer = setTimeout(action, wait);
  }

  function refresh(bySlider = false) {
    if (mounted === null) return;
    setState("busy");
    sliding = bySlider;
    atlas.display.apply();
    if (!isMounted(atlas.link.state)) later(5 * RETRY_MS, giveUp);
    else if (!asked) ask(true);
    atlas.controls.reflect();
  }

  /** When `hurried`, the server may leave work for the pause: with a slider in hand, all that is off screen. */
  function ask(hurried = false) {
    const link = atlas.link.state;
    asked = { link, held };
    later(PATIENCE_MS, giveUp); // if it asked again, the first answer could still come, and overwrite the second
    const inHand = hurried && sliding;
    const data = {
      turn: ++turn, page: link.page, query: link.query, held: { ...held }, hurried, sliding: inHand, unseen: inHand ? atlas.charts.unseen() : [],
      closed: atlas.controls.closed(), zooms: atlas.charts.zooms(), look: atlas.display.look(),
    };
    atlas.setProps("request", { data });
  }

  async function arrived(page) {
    if (mounted !== null) document.getElementById("results").focus({ preventScroll: true });
    window.scrollTo(0, 0);
    [mounted, held] = [page, {}];
    clearTimeout(timer);
    atlas.charts.forget();
    atlas.controls.forget();
    await Promise.all([lettered, atlas.charts.fetched]);
    refresh();
    atlas.charts.start();
    return page;
  }

  function replied(reply, request) {
    if (request?.turn !== turn || !asked) return;
    const [answered, isThisFrame] = [asked.link, asked.held === held];
    asked = null;
    if (!isThisFrame) return refresh();
    if (reply?.turn !== turn) {
      atlas.display.toast("The server is not answering. Trying again…");
      return later(RETRY_MS);
    }
    Object.assign(held, reply.held);
    if (!isMounted(atlas.link.state)) return;
    clearTimeout(timer);
    if (reply.shown) latest = reply;
    document.getElementById("results").classList.toggle("stale", !reply.shown);
    atlas.controls.arrange(reply);
    if (answered !== atlas.link.state) ask(true);
    else if (answered !== cancelled) conclude(reply, answered);
  }

  async function conclude(reply, answered) {
    if (job && job !== reply.pending?.job) release();
    job = reply.pending?.job;
    atlas.display.progress(reply.pending, cancel);
    if (reply.shown) atlas.charts.reveal(answered.hash !== settled?.hash && answered.hash.slice(1));
    if (reply.rewrite) return rewrite(reply.rewrite);
    if (reply.pending) return later(POLL_MS);
    const tried = trial;
    trial = null;
    if (tried && reply.failure && !reply.failure.question) {
      atlas.controls.remark(tried.key, `${reply.failure.text} Nothing was changed.`, tried.link);
      return atlas.link.go(tried.link, { replace: true });
    }
    if (reply.shown) settled = answered;
    const unfinished = reply.unfinished || reply.postponed?.length;
    if (unfinished) later(PAUSE_MS);
    await atlas.charts.drawn();
    if (answered !== atlas.link.state || asked) return;
    setState("shown");
    if (!unfinished) later(sliding ? PAUSE_MS : 0, rest);
  }

  function rest() {
    atlas.link.flush();
    setState("idle");
  }

  function rewrite({ changes, page }) {
    const before = atlas.link.state;
    atlas.link.set(changes, { replace: true });
    if (page !== null) atlas.link.go(atlas.link.resolve(`./${page}`));
    else if (before === atlas.link.state) refresh();
  }

  const release = () => fetch(`${atlas.config.base}cancel/${job}`, { method: "POST" });

  /** Stop waiting, and go back to the last view of this page if there is one. */
  function cancel() {
    clearTimeout(timer);
    release();
    job = trial = null;
    const now = (cancelled = atlas.link.state);
    if (settled?.page === now.page && atlas.link.address(settled) !== atlas.link.address(now)) {
      return atlas.link.go(settled, { replace: true });
    }
    atlas.display.toast("Cancelled. Change a control, or reload the page, to carry on.");
    setState("idle");
  }

  /** Change the link for an upload, and change it back if the page refuses the file. */
  function attempt(key, changes, clears) {
    trial = { key, link: atlas.link.state };
    atlas.link.set(changes, { clears });
  }

  /** Ask again for the same link, even if it is being asked for now. */
  const redraw = () => atlas.link.go({ ...atlas.link.state }, { replace: true });

  Object.assign(window.dash_clientside.atlas, { arrived, replied: (...both) => void replied(...both) });
  return { refresh, redraw, attempt, latest: () => latest };
})();
