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

  /** Save a chart with its title above and what it rests on below. */
  function saveImage(name, format) {
    const plot = atlas.figures.plotOf(name);
    const inert = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    const title = {
      text: inert(document.getElementById(`${name}-title`).textContent),
      subtitle: { text: inert(atlas.session.made()).replace(/(.{140,}?;) /g, "$1<br>"), font: { size: 9 } },
      x: 0.01, y: 1, yanchor: "top", yref: "container", pad: { t: 12 },
    };
    const layout = { ...plot.layout, title, margin: { ...plot.layout.margin, t: plot._fullLayout._size.t + 80 } };
    const size = { width: Math.max(plot.clientWidth, 900), height: plot.clientHeight + 80 };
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
