// Keeps the controls and the link in step, and shows messages beside the controls.
atlas.controls = (() => {
  const PROPS = { value: "value", slider: "value", search: "value", flag: "checked" };
  const fields = {}; // by key: the default and what a change clears
  const shown = {}; // by kind and key: the value that a control is known to hold
  let inHand = null; // the id of the field whose slider the user last pressed, until they press something else
  const typedIn = new WeakSet(); // text boxes with typing that has not reached the link
  let remark = null; // a message that outlasts replies, until the link changes

  const textOf = (key) => atlas.link.state.query[key] ?? fields[key].default;

  function valueFor(kind, key) {
    const text = textOf(key);
    if (kind !== "slider") return kind === "flag" ? text === "1" : text;
    const number = Number(text.replace("−", "-").replace(",", ".") || NaN);
    const position = fields[key].log ? Math.log10(number) : number;
    return Number.isFinite(position) ? position : undefined;
  }

  function reflect() {
    for (const [name, before] of Object.entries(shown)) {
      const [kind, key] = name.split(" ");
      const value = valueFor(kind, key);
      if (value === undefined || value === before) continue;
      shown[name] = value;
      atlas.setProps({ key, kind }, { [PROPS[kind]]: value });
    }
    for (const button of document.querySelectorAll("[data-reset]")) {
      const key = button.dataset.reset;
      button.disabled = textOf(key) === fields[key].default;
    }
  }

  /** Put a reply's components in place, parents first. */
  function replace(reply) {
    const focused = document.activeElement?.closest(".field")?.id;
    for (const [id, children] of Object.entries(reply.children)) atlas.setProps(id, { children });
    for (const [key, field] of Object.entries(reply.fields)) {
      fields[key] = field;
      for (const [kind, prop] of Object.entries(PROPS)) {
        const found = atlas.propsOf({ key, kind });
        if (found) shown[`${kind} ${key}`] = found[prop];
        else delete shown[`${kind} ${key}`];
      }
    }
    if (focused && Object.keys(reply.fields).length) {
      setTimeout(() => {
        if (document.activeElement !== document.body) return;
        const field = document.getElementById(focused);
        (field?.querySelector("input:checked") ?? field?.querySelector("input, button"))?.focus();
      });
    }
  }

  /** Show the groups in use, and each message beside its control. */
  function arrange(reply) {
    const messages = { ...reply.messages };
    if (reply.failure?.field) messages[reply.failure.field] = reply.failure.text;
    if (remark?.link === atlas.link.state) messages[remark.key] = remark.text;
    for (const body of document.querySelectorAll(".fields")) {
      const keys = reply.groups[body.id.replace("group-", "")];
      const group = body.parentElement;
      if (keys || reply.complete) group.hidden = !keys;
      const set = (key) => key in messages || (reply.title && key in atlas.link.state.query);
      if (keys?.some(set)) group.open = true;
    }
    for (const message of document.querySelectorAll(".field-message")) {
      const text = messages[message.id.replace("message-", "")] ?? "";
      if (message.textContent === text) continue;
      message.textContent = text;
      message.parentElement.querySelector("input")?.setAttribute("aria-invalid", Boolean(text));
    }
    reflect();
  }

  function commit(kind, key) {
    const value = atlas.propsOf({ key, kind })?.[PROPS[kind]];
    if (value === undefined || value === null || value === shown[`${kind} ${key}`]) return;
    // Sliders and text boxes report every value that they are given, sometimes late. That is no edit.
    const box = kind === "value" && document.getElementById(`item-${key}`)?.querySelector(".mantine-TextInput-input");
    if (kind === "slider" ? inHand !== `item-${key}` : box && !typedIn.has(box)) {
      shown[`${kind} ${key}`] = value;
      return reflect();
    }
    if (box?.value === value) typedIn.delete(box);
    let text = kind === "flag" ? Number(value) : value;
    if (kind === "slider") text = Number(fields[key].log ? (10 ** value).toPrecision(2) : value.toPrecision(10));
    shown[`${kind} ${key}`] = value;
    atlas.link.set({ [key]: text }, { clears: fields[key].clears });
  }

  const triggers = () =>
    window.dash_clientside.callback_context.triggered
      .map(({ prop_id }) => prop_id.match(/^(\{.*\})\.(\w+)$/))
      .filter(Boolean)
      .map(([, id, prop]) => ({ ...JSON.parse(id), prop }));

  Object.assign(window.dash_clientside.atlas, {
    edited() {
      for (const { kind, key } of triggers()) commit(kind, key);
    },
    searched() {
      for (const { kind, key, prop } of triggers()) {
        const props = atlas.propsOf({ key, kind });
        if (props && (prop !== "value" || props.data.includes(props.value))) commit(kind, key);
      }
    },
  });
  // The server has already ranked the suggestions, typing slips included.
  window.dashMantineFunctions = { keepAll: ({ options }) => options };

  atlas.on("click", "[data-reset]", ({ dataset: { reset: key } }) => {
    document.getElementById(`item-${key}`).querySelector("input, button").focus();
    atlas.link.set({ [key]: null }, { clears: fields[key].resets });
  });
  for (const type of ["pointerdown", "keydown"]) {
    const note = ({ target }) => (inHand = target.closest?.(".mantine-Slider-root")?.closest(".field").id);
    document.addEventListener(type, note, true);
  }
  atlas.on("input", "input", (box) => typedIn.add(box));
  window.addEventListener("popstate", () => (inHand = null));
  atlas.on("click", ".to-top", () => window.scrollTo(0, 0));
  atlas.on("focusin", ".is-portsearch input", (input) => input.select());

  function say(key, text, link = atlas.link.state) {
    remark = { key, text, link };
    const message = document.getElementById(`message-${key}`);
    if (message) message.textContent = text;
    atlas.display.toast(text);
  }

  return { reflect, replace, arrange, fields, remark: say };
})();
