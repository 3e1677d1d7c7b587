export function render({ model, el }) {
  el.setAttribute("role", "status");
  const draw = () => {
    el.replaceChildren(
      ...model.lines.map(([className, textContent]) =>
        Object.assign(document.createElement("div"), { className, textContent, title: textContent }),
      ),
    );
  };
  model.on("lines", draw);
  draw();
}
