// Keeps the controls and the link in step, and shows messages beside the controls.
atlas.controls = (() => {
  const TYPING_PAUSE_MS = 400;
  const fields = {}; // by key: the default, and what a change clears
  let known = {}; // by kind and key: each control's id, property and last value
  let typing = {}; // by key: text that has not reached the link, and its timer
  let latest = null; // the last reply
  let remark = null; // a message that outlasts replies, until the link changes

  const textOf = (key) => atlas.link.state.query[key] ?? fields[key].default;
  const set = (key, value, sliding = false) => atlas.link.set({ [key]: value }, { clears: fields[key].clears, sliding });
  const powerOfTen = (position) => Number((10 ** position).toPrecision(2));
  const valueAt = (position, { log }) => (log ? powerOfTen(position) : Number(position.toPrecision(10)));

  /** Take in the controls that a reply has just put in place. What those hold is no edit. */
  function learn(reply) {
    if (!reply || reply === latest) return;
    latest = reply;
    Object.assign(fields, reply.fields);
    known = Object.fromEntries(Object.entries(known).filter(([, { id }]) => !(id.key in reply.fields)));
  }

  function finishTyping(key) {
    const typed = typing[key];
    if (!typed) return;
    clearTimeout(typed.timer);
    delete typing[key];
    set(key, typed.text);
  }

  /** Typed text takes effect after a pause; a search only once it names a suggestion. Enter serves both. */
  function edited({ kind, key }, value, suggestions) {
    if (kind === "slider") return set(key, valueAt(value, fields[key].slider), true);
    if (kind === "flag") return set(key, Number(value));
    if (kind === "choice") return set(key, value);
    clearTimeout(typing[key]?.timer);
    typing[key] = { text: value, timer: kind === "text" && setTimeout(finishTyping, TYPING_PAUSE_MS, key) };
    if (kind === "search" && suggestions.includes(value)) finishTyping(key);
  }

  /** What a control should hold. A wrong number leaves its slider where it is. */
  function wanted({ kind, key }, value) {
    const text = textOf(key);
    if (kind === "flag") return text === "1";
    if (kind !== "slider") return typing[key]?.text ?? text;
    const scale = fields[key].slider;
    const number = Number(text.replace("−", "-").replace(",", ".") || NaN);
    const position = scale.log ? Math.log10(number) : number;
    if (!Number.isFinite(position) || valueAt(value, scale) === number) return value;
    return Math.min(Math.max(position, scale.min), scale.max);
  }

  /** The clientside callback for every control: put users' edits in the link. */
  function sync(...values) {
    const [suggestions, reply] = values.slice(-2);
    const { inputs_list, triggered } = window.dash_clientside.callback_context;
    const controls = inputs_list.flat().filter(({ property }) => property === "value" || property === "checked");
    learn(reply);
    const before = known;
    known = Object.fromEntries(controls.map((control) => [`${control.id.kind} ${control.id.key}`, { ...control }]));
    for (const [name, { id, value }] of Object.entries(known)) {
      if (name in before && value !== before[name].value && value !== null) edited(id, value, suggestions.flat());
    }
    for (const { prop_id, value } of triggered) {
      const finished = prop_id.match(/^(.*)\.n_(submit|blur)$/);
      if (finished && value) finishTyping(JSON.parse(finished[1]).key);
    }
    reflect();
  }

  /** Put the link in every control, once any request has left. */
  function reflect() {
    setTimeout(() => {
      for (const control of Object.values(known)) {
        const value = wanted(control.id, control.value);
        if (value === control.value || !document.getElementById(`item-${control.id.key}`)) continue;
        control.value = value;
        atlas.setProps(control.id, { [control.property]: value });
      }
      showMessages();
    });
  }

  function showMessages() {
    const messages = { ...latest?.messages };
    if (latest?.failure?.field) messages[latest.failure.field] = latest.failure.text;
    if (remark?.link === atlas.link.state) messages[remark.key] = remark.text;
    for (const message of document.querySelectorAll(".field-message")) {
      const { key } = message.dataset;
      const text = messages[key] ?? "";
      if (message.textContent !== text) {
        message.textContent = text;
        message.parentElement.querySelector("input")?.setAttribute("aria-invalid", Boolean(text));
      }
      message.parentElement.querySelector("[data-reset]").toggleAttribute("disabled", textOf(key) === fields[key].default);
    }
  }

  function arrange(reply) {
    learn(reply);
    for (const group of document.querySelectorAll("details[data-group]")) group.open ||= reply.unfold.includes(group.dataset.group);
    if (Object.keys(reply.fields).length) atlas.setProps("controls", { data: reply.turn }); // `sync` meets them
    showMessages();
  }

  function forget() {
    for (const { timer } of Object.values(typing)) clearTimeout(timer);
    [known, typing] = [{}, {}];
  }

  function say(key, text, link = atlas.link.state) {
    remark = { key, text, link };
    showMessages();
    atlas.display.toast(text);
  }

  /** A folded group gets its controls when it is first opened. */
  const isEmpty = (group) => group.matches("details[data-group]:has(> .fields:empty)");
  const closed = () => [...document.querySelectorAll("details:not([open])")].filter(isEmpty).map((group) => group.dataset.group);
  document.addEventListener("toggle", ({ target }) => target.open && isEmpty(target) && target.checkVisibility() && atlas.session.redraw(), true);

  atlas.on("click", "[data-reset]", ({ dataset: { reset: key } }) => {
    document.getElementById(`item-${key}`).querySelector("input, button").focus();
    atlas.link.set({ [key]: null }, { clears: fields[key].resets });
  });
  atlas.on("click", ".to-top", () => window.scrollTo(0, 0));
  atlas.on("focusin", ".is-portsearch input", (input) => input.select());
  // After Enter, the suggestions would stay open over the answer.
  atlas.on("keyup", ".is-portsearch input", (input, { key }) => {
    if (key === "Enter") input.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape", code: "Escape", bubbles: true }));
  });

  window.dash_clientside.atlas.sync = sync;
  // The server has already ranked the suggestions, typing slips included.
  window.dashMantineFunctions = { keepAll: ({ options }) => options, noLabel: () => null, powerOfTen };

  const groupOf = (key) => Object.keys(latest.groups).find((name) => latest.groups[name].includes(key));
  return { reflect, arrange, forget, closed, fields, groupOf, remark: say };
})();
