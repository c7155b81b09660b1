// A number's box and its slider. They are the browser's own inputs, because at each step of a Dash component
// Dash visits every other one, which takes longer than the model does.
atlas.numbers = (() => {
  const TYPING_PAUSE_MS = 300;
  const typing = new WeakMap(); // boxes with text that has not reached the link, and their timers

  const inputIn = (holder, type) => holder.firstChild ?? holder.appendChild(Object.assign(document.createElement("input"), { type }));
  const keyOf = (input) => input.parentElement.dataset.key;
  const set = (key, value) => atlas.link.set({ [key]: value }, { clears: atlas.controls.fields[key].clears });
  const valueOf = (slider, log) => Number(log ? (10 ** slider.value).toPrecision(2) : slider.valueAsNumber.toPrecision(10));

  function showBox(holder, text) {
    const box = inputIn(holder, "text");
    if (!box.id) Object.assign(box, { id: `box-${holder.dataset.key}`, autocomplete: "off" });
    if (!typing.has(box) && box.value !== text) box.value = text;
  }

  /** A wrong value leaves the slider where it is. */
  function showSlider(holder, text, { min, max, step, log, label }) {
    const slider = inputIn(holder, "range");
    const wanted = { min, max, step, "aria-label": `${label} slider`, "aria-valuetext": text };
    const stale = Object.entries(wanted).filter(([name, value]) => slider.getAttribute(name) !== String(value));
    if (!stale.length) return;
    for (const [name, value] of stale) slider.setAttribute(name, value);
    const number = Number(text.replace("−", "-").replace(",", ".") || NaN);
    const position = log ? Math.log10(number) : number;
    if (Number.isFinite(position) && valueOf(slider, log) !== number) slider.value = position;
    slider.style.setProperty("--share", (slider.value - min) / (max - min || 1));
  }

  /** Put the inputs in their places, each at the value `textOf(key)`. */
  function show(textOf) {
    for (const holder of document.querySelectorAll(".box[data-key]")) showBox(holder, textOf(holder.dataset.key));
    for (const holder of document.querySelectorAll(".slider[data-key]")) {
      const { slider } = atlas.controls.fields[holder.dataset.key];
      if (slider) showSlider(holder, textOf(holder.dataset.key), slider);
    }
  }

  function commit(box) {
    clearTimeout(typing.get(box));
    if (typing.delete(box) && box.isConnected) set(keyOf(box), box.value);
  }

  atlas.on("input", ".box input", (box) => {
    clearTimeout(typing.get(box));
    typing.set(box, setTimeout(commit, TYPING_PAUSE_MS, box));
  });
  atlas.on("focusout", ".box input", commit);
  atlas.on("keydown", ".box input", (box, event) => event.key === "Enter" && commit(box));
  atlas.on("input", ".slider input", (slider) => {
    const value = valueOf(slider, atlas.controls.fields[keyOf(slider)].slider.log);
    slider.focus({ preventScroll: true }); // a finger does not give it focus
    set(keyOf(slider), value);
  });

  return { show, isSliding: () => document.activeElement?.matches(".slider input") };
})();
