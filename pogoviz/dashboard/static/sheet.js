export function render({ model, el }) {
  const table = document.createElement("table");
  el.className = "scroll sheet";
  el.append(table);
  const draw = () => {
    table.replaceChildren();
    model.rows.forEach((cells, index) => {
      const row = table.insertRow();
      for (const textContent of cells) {
        row.append(Object.assign(document.createElement(index ? "td" : "th"), { textContent }));
      }
    });
  };
  model.on("rows", draw);
  draw();
}
