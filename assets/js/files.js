// Files in and out: uploads with progress, downloads, and a chart as an image.
(() => {
  const POLL_MS = 300;
  const LOST = "The server could not be reached.";

  function upload(key, files) {
    if (!files.length) return;
    if (files.reduce((sum, file) => sum + file.size, 0) > atlas.config.uploadBytes) {
      return atlas.controls.remark(key, `The upload is over the limit of ${atlas.config.uploadBytes / 1e6} MB.`);
    }
    const form = new FormData();
    for (const file of files) form.append("files", file);
    const request = new XMLHttpRequest();
    const show = (share) => atlas.display.progress({ share, text: "Uploading" }, () => request.abort());
    request.open("POST", `${atlas.config.base}upload`);
    request.responseType = "json";
    request.upload.onprogress = (event) => show(event.loaded / event.total);
    request.onloadend = () => {
      atlas.display.progress(null);
      const { sets, clears } = atlas.controls.fields[key];
      const token = request.response?.token;
      if (token) return atlas.session.attempt(key, { ...sets, [key]: token }, clears);
      document.body.dataset.state = "idle";
      atlas.controls.remark(key, request.response?.error ?? "The upload did not finish. Nothing was changed.");
    };
    document.body.dataset.state = "busy";
    show(0);
    request.send(form);
  }

  async function download(name) {
    const { page, query } = atlas.link.state;
    const address = atlas.link.address({ page: ["download", page, name].filter(Boolean).join("/"), query });
    const stop = new AbortController();
    const show = (work) => atlas.display.progress(work, () => stop.abort());
    show({ share: 0, text: "Preparing the file" });
    try {
      let response;
      while ((response = await fetch(address, { signal: stop.signal })).status === 202) {
        show(await response.json());
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      }
      if (!response.ok) return atlas.display.toast((await response.json()).error);
      const filename = response.headers.get("Content-Disposition").match(/filename="?([^";]+)/)[1];
      const href = URL.createObjectURL(await response.blob());
      Object.assign(document.createElement("a"), { href, download: filename }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
    } catch {
      if (!stop.signal.aborted) atlas.display.toast(LOST);
    } finally {
      show(null);
    }
  }

  /** An image with its file's content in place of its address, so that it stays a sharp vector when saved. */
  async function embedded(image) {
    if (image.source.startsWith("data:")) return image;
    const svg = await (await fetch(image.source)).text();
    return { ...image, source: `data:image/svg+xml;base64,${btoa(svg)}` };
  }

  /** Save a chart with its title above and what it rests on below. */
  async function saveImage(name, format) {
    const plot = atlas.figures.plotOf(name);
    const inert = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    const lines = inert(atlas.session.made()).match(/.{1,170}(;|$)|.{1,170}/g);
    const { l, t, b } = plot._fullLayout._size;
    const [above, below] = [44, 11 * lines.length + 16];
    const footer = {
      text: lines.map((line) => line.trim()).join("<br>"), font: { size: 8 }, align: "left", showarrow: false,
      xref: "paper", x: 0, xanchor: "left", xshift: 12 - l, yref: "paper", y: 0, yanchor: "top", yshift: -b - 6,
    };
    const text = inert(document.getElementById(`${name}-title`).textContent);
    const layout = {
      ...plot.layout,
      title: { text, x: 0, y: 1, yanchor: "top", pad: { t: 14, l: 12 } },
      margin: { ...plot.layout.margin, t: t + above, b: b + below },
      annotations: [...(plot.layout.annotations ?? []), footer],
      images: await Promise.all((plot.layout.images ?? []).map(embedded)),
    };
    const size = { width: Math.max(plot.clientWidth, 900), height: Math.max(plot.clientHeight, 420) + above + below };
    const options = { format, filename: `copepod-atlas-${name}`, scale: format === "png" ? 3 : 1, ...size };
    Plotly.downloadImage({ data: plot.data, layout }, options);
  }

  atlas.on("click", "[data-upload]", ({ dataset: { upload: key } }) => {
    const { accept, multiple } = atlas.controls.fields[key];
    const picker = Object.assign(document.createElement("input"), { type: "file", accept, multiple });
    picker.onchange = () => upload(key, [...picker.files]);
    picker.click();
  });
  atlas.on("dragover", "[data-upload]", (_, event) => event.preventDefault());
  atlas.on("drop", "[data-upload]", (button, event) => {
    event.preventDefault();
    upload(button.dataset.upload, [...event.dataTransfer.files]);
  });
  atlas.on("click", "[data-download]", (button) => download(button.dataset.download));
  atlas.on("click", "[data-save]", (button) => {
    const [name, format] = [button.closest(".chart").id, button.dataset.save];
    if (format === "csv") download(`${name}.csv`);
    else saveImage(name, format);
  });
})();
