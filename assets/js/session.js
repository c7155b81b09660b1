// Asks the server for the view that the link describes, and applies the reply.
// One request is in flight at a time, so a fast drag skips to its last value instead of queueing.
// <body data-state> is "busy", then "shown" once what is on screen is drawn, then "idle".
atlas.session = (() => {
  const POLL_MS = 250;
  const PATIENCE_MS = 60000;
  const RETRY_MS = 2000;
  const $ = (id) => document.getElementById(id);
  let held = {};
  let turn = 0;
  let asked = null; // the link that the request in flight is for
  let settled = null; // the last link that was drawn in full
  let trial = null; // while an upload is being tried: the link to go back to
  let made = ""; // what the figures on screen rest on, for saved images
  let job = null;
  let timer = null;

  const mounted = new Promise((resolve) => (window.dash_clientside.atlas.start = () => void resolve()));
  const lettered = document.fonts.load("1em Inter", "aλ").catch(() => null); // Plotly measures each text only once
  const libraries = {};

  /** Load the libraries that a new frame uses and the document left out. */
  async function withLibraries(reply) {
    const frame = JSON.stringify(reply.children?.frame ?? "");
    for (const { dataset: { library, src } } of document.querySelectorAll("script[data-library]")) {
      if (!frame.includes(`"namespace":"${library}"`)) continue;
      libraries[library] ??= new Promise((onload, reject) => {
        const onerror = () => reject(delete libraries[library]);
        document.body.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
      });
      await libraries[library];
    }
    return reply;
  }

  function refresh() {
    document.body.dataset.state = "busy";
    if (!asked) send(true);
    atlas.display.apply();
    atlas.controls.reflect();
  }

  /** `hurried` lets the server postpone what is off screen, if a slider is in hand. */
  async function send(hurried = false) {
    clearTimeout(timer);
    const mine = ++turn;
    asked = atlas.link.state;
    const sliding = hurried && !trial && atlas.numbers.isSliding();
    const body = JSON.stringify({ page: asked.page, query: asked.query, held, unseen: sliding ? atlas.figures.unseen() : [] });
    const options = { method: "POST", body, headers: { "Content-Type": "application/json" }, signal: AbortSignal.timeout(PATIENCE_MS) };
    const replied = fetch(`${atlas.config.base}view`, options).then((response) => response.json());
    const reply = await Promise.all([replied, mounted, lettered]).then(([reply]) => withLibraries(reply)).catch(() => mounted);
    if (mine !== turn || !asked) return;
    if (reply?.held) return receive(reply);
    asked = null;
    atlas.display.toast(reply?.error ?? "The server is not answering. Trying again…");
    if (reply?.error) document.body.dataset.state = "idle";
    else timer = setTimeout(send, RETRY_MS);
  }

  function receive(reply) {
    const answered = asked;
    const current = answered === atlas.link.state;
    asked = null;
    if (reply.children.frame) held = {};
    Object.assign(held, reply.held);
    if (!current) send(true);
    if (reply.children.frame) atlas.figures.forget();
    atlas.controls.replace(reply);
    atlas.figures.update(reply.figures ?? {});
    // React has put the new components in the document by the next task, but not before.
    const finish = () => {
      show(reply, answered);
      if (current && answered === atlas.link.state) conclude(reply, answered);
    };
    if (reply.children.frame || Object.keys(reply.fields).length) setTimeout(finish);
    else finish();
  }

  function show(reply, answered) {
    if (reply.title) {
      document.title = reply.title;
      if (settled) $("results").focus({ preventScroll: true });
      window.scrollTo(0, 0);
    }
    if (reply.shown) {
      made = reply.made;
      for (const block of document.querySelectorAll("section.block[id]")) block.hidden = !reply.shown.includes(block.id);
      if (answered.hash && answered.hash !== settled?.hash) setTimeout(() => $(answered.hash.slice(1))?.scrollIntoView());
    }
    atlas.controls.arrange(reply);
    const standIn = reply.shown && reply.complaint ? " The default is shown instead." : "";
    const text = reply.failure?.text ?? (reply.complaint ? reply.complaint + standIn : "");
    $("problem").hidden = !text;
    $("problem-text").textContent = text;
    $("results").classList.toggle("stale", !reply.shown);
    atlas.figures.draw();
  }

  async function conclude(reply, answered) {
    if (job && job !== reply.pending?.job) release();
    job = reply.pending?.job;
    atlas.display.progress(reply.pending, cancel);
    if (reply.rewrite) return rewrite(reply.rewrite);
    if (reply.pending) {
      timer = setTimeout(send, POLL_MS);
      return;
    }
    const tried = trial;
    trial = null;
    if (tried && reply.failure && !reply.failure.question) {
      atlas.controls.remark(tried.key, `${reply.failure.text} Nothing was changed.`, tried.link);
      return atlas.link.go(tried.link, true);
    }
    if (reply.shown) settled = answered;
    const postponed = reply.postponed ?? [];
    if (postponed.length) {
      const unseen = atlas.figures.unseen();
      if (postponed.some((name) => !unseen.includes(name))) return send(); // the new content has moved it into view
      timer = setTimeout(send, atlas.figures.PAUSE_MS);
    }
    const isCurrent = () => answered === atlas.link.state && !asked;
    await atlas.figures.visibleDrawn();
    if (isCurrent()) document.body.dataset.state = "shown";
    if (postponed.length) return;
    await atlas.figures.allDrawn();
    if (!isCurrent()) return;
    atlas.link.flush();
    document.body.dataset.state = "idle";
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
    job = asked = trial = null;
    const now = atlas.link.state;
    if (settled?.page === now.page && atlas.link.address(settled) !== atlas.link.address(now)) {
      return atlas.link.go(settled, true);
    }
    $("problem").hidden = false;
    $("problem-text").textContent = "Cancelled. Change a control, or reload the page, to carry on.";
    document.body.dataset.state = "idle";
  }

  /** Change the link for an upload, and change it back if the page refuses the file. */
  function attempt(key, changes, clears) {
    trial = { key, link: atlas.link.state };
    atlas.link.set(changes, { clears });
  }

  send(); // before Dash has started
  mounted.then(atlas.display.apply);
  return { refresh, attempt, isAsking: () => asked !== null, made: () => made };
})();
