export function render({ model, el }) {
  const [title, detail, button] = ["h2", "span", "button"].map((tag) => document.createElement(tag));
  el.className = "bar";
  el.append(title, detail, button);
  const draw = () => {
    title.textContent = model.title;
    const [words, stale] = model.state;
    detail.textContent = detail.title = [words, stale && "out of date"].filter(Boolean).join(" · ");
    // layout.css fades whatever follows a stale header.
    el.getRootNode().host.toggleAttribute("data-stale", stale);
    button.textContent = model.enlarged ? "✕" : "⤢";
    button.title = button.ariaLabel = `${model.enlarged ? "Shrink" : "Enlarge"} ${model.title}`;
  };
  button.onclick = () => (model.enlarged = !model.enlarged);
  const shrink = (event) => event.key === "Escape" && (model.enlarged = false);
  document.addEventListener("keydown", shrink);
  model.on("remove", () => document.removeEventListener("keydown", shrink));
  for (const name of ["title", "state", "enlarged"]) model.on(name, draw);
  draw();
}
