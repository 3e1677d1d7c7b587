// Records the time from each pointer move until the frame after the cells' data has changed.
() => {
  const source = Bokeh.documents[0].get_model_by_name("cells").data_source;
  let moved = null;
  window.latencies = [];
  addEventListener("pointermove", () => (moved = performance.now()), true);
  source.properties.data.change.connect(() => {
    const began = moved;
    moved = null;
    if (began !== null) requestAnimationFrame(() => setTimeout(() => latencies.push(performance.now() - began)));
  });
}
