export function render({ model, el }) {
  // Bokeh's own way of hiding would lose to the display rules of layout.css.
  const hide = () => (el.getRootNode().host.hidden = !model.visible);
  model.on("visible", hide);
  hide();
  el.append(...model.get_child("objects"));
}
