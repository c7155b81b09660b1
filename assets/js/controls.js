// Keeps the controls and the link in step, and shows messages beside the controls.
atlas.controls = (() => {
  const PROPS = { value: "value", search: "value", flag: "checked" };
  const fields = {}; // by key: the default and what a change clears
  const shown = {}; // by kind and key: the value that a control is known to hold
  const typedIn = new WeakSet(); // text boxes with typing that has not reached the link
  let folded = {}; // by id: the controls of groups that have not been opened yet
  let latest = null; // the last reply
  let remark = null; // a message that outlasts replies, until the link changes

  const textOf = (key) => atlas.link.state.query[key] ?? fields[key].default;

  function reflect() {
    for (const [name, before] of Object.entries(shown)) {
      const [kind, key] = name.split(" ");
      const value = kind === "flag" ? textOf(key) === "1" : textOf(key);
      if (value === before) continue;
      shown[name] = value;
      atlas.setProps({ key, kind }, { [PROPS[kind]]: value });
    }
    atlas.numbers.show(textOf);
    for (const button of document.querySelectorAll("[data-reset]")) {
      const key = button.dataset.reset;
      button.disabled = textOf(key) === fields[key].default;
    }
  }

  /** Learn what the controls of these keys hold, now that they have been put in place. */
  function adopt(keys) {
    for (const key of keys) {
      for (const [kind, prop] of Object.entries(PROPS)) {
        const found = atlas.propsOf({ key, kind });
        if (found) shown[`${kind} ${key}`] = found[prop];
        else delete shown[`${kind} ${key}`];
      }
    }
  }

  // Dash visits every mounted component on every change, so a folded group's controls wait until it is opened.
  function unfold(group) {
    const id = group.querySelector(".fields")?.id;
    if (!group.open || !(id in folded)) return;
    const children = folded[id];
    delete folded[id];
    atlas.setProps(id, { children });
    adopt(children.map((item) => item.props.key).filter((key) => key in fields));
    setTimeout(() => arrange(latest));
  }

  /** Put a reply's components in place, parents first. */
  function replace(reply) {
    const focused = document.activeElement?.closest(".field")?.id;
    if (reply.children.frame) folded = Object.fromEntries(reply.folded.map((id) => [id, []]));
    for (const [id, children] of Object.entries(reply.children)) {
      const waiting = Object.values(folded).flat().find((item) => item.props.id === id);
      if (waiting) waiting.props.children = children;
      else if (id in folded) folded[id] = children;
      else atlas.figures.fill(id, children, reply.children.frame);
    }
    Object.assign(fields, reply.fields);
    adopt(Object.keys(reply.fields));
    if (focused && Object.keys(reply.fields).length) {
      setTimeout(() => {
        if (document.activeElement !== document.body) return;
        reflect();
        const field = document.getElementById(focused);
        (field?.querySelector("input:checked") ?? field?.querySelector("input, button"))?.focus();
      });
    }
  }

  /** Show the groups in use, and each message beside its control. */
  function arrange(reply) {
    const arriving = reply.title && reply !== latest;
    const messages = { ...reply.messages };
    latest = reply;
    if (reply.failure?.field) messages[reply.failure.field] = reply.failure.text;
    if (remark?.link === atlas.link.state) messages[remark.key] = remark.text;
    for (const body of document.querySelectorAll(".fields")) {
      const keys = reply.groups[body.id.replace("group-", "")];
      const group = body.parentElement;
      if (keys || reply.complete) group.hidden = !keys;
      const set = (key) => key in messages || (arriving && key in atlas.link.state.query);
      if (keys?.some(set)) unfold(Object.assign(group, { open: true }));
    }
    reflect();
    for (const message of document.querySelectorAll(".field-message")) {
      const text = messages[message.id.replace("message-", "")] ?? "";
      if (message.textContent === text) continue;
      message.textContent = text;
      message.parentElement.querySelector("input")?.setAttribute("aria-invalid", Boolean(text));
    }
  }

  function commit(kind, key) {
    const value = atlas.propsOf({ key, kind })?.[PROPS[kind]];
    if (value === undefined || value === null || value === shown[`${kind} ${key}`]) return;
    shown[`${kind} ${key}`] = value;
    // A text box reports every value that it is given, sometimes late. That is no edit.
    const box = kind === "value" && document.getElementById(`item-${key}`)?.querySelector(".mantine-TextInput-input");
    if (box && !typedIn.has(box)) return reflect();
    if (box?.value === value) typedIn.delete(box);
    atlas.link.set({ [key]: kind === "flag" ? Number(value) : value }, { clears: fields[key].clears });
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
  document.addEventListener("toggle", ({ target }) => unfold(target), true);
  atlas.on("input", "input", (box) => typedIn.add(box));
  atlas.on("click", ".to-top", () => window.scrollTo(0, 0));
  atlas.on("focusin", ".is-portsearch input", (input) => input.select());

  const groupOf = (key) => Object.keys(latest.groups).find((name) => latest.groups[name].includes(key));

  function say(key, text, link = atlas.link.state) {
    remark = { key, text, link };
    const message = document.getElementById(`message-${key}`);
    if (message) message.textContent = text;
    atlas.display.toast(text);
  }

  return { reflect, replace, arrange, fields, groupOf, remark: say };
})();
