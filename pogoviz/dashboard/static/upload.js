export function render({ model, el }) {
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  const button = Object.assign(document.createElement("button"), {
    className: "bk-btn",
    textContent: "Open…",
    title: "A table of points (CSV, TSV, text, xlsx) or a saved scene",
    onclick: () => input.click(),
  });
  input.onchange = () => {
    const [file] = input.files;
    if (!file) return;
    const send = (base64) => model.send_msg({ type: "file", name: file.name, size: file.size, base64 });
    if (file.size > model.limit) {
      send("");
    } else {
      const reader = new FileReader();
      reader.onloadend = () => send(reader.result?.split("base64,")[1] ?? "");
      reader.readAsDataURL(file);
    }
    input.value = ""; // So that the same file can be opened again.
  };
  el.append(input, button);
}
