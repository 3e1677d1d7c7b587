// Inside a component, a widget listens to its model before it is rendered, and would throw on a change
// that comes in between. Rendering reads the model anyway, so such changes can be passed over.
const widget = Bokeh.require("models/widgets/widget").WidgetView.prototype;
if (!widget.waitsForRender) {
  const { connect, render } = widget;
  Object.assign(widget, {
    waitsForRender: true,
    render() {
      this.wasRendered = true;
      render.call(this);
    },
    connect(signal, slot) {
      return connect.call(this, signal, (...values) => this.wasRendered && slot.apply(this, values));
    },
  });
}

// Each box measures all that lies below it, which forces a reflow at every level of nesting. Only a box
// that holds a plot has a use for the result. The others are arranged by layout.css alone.
function skipIdleLayouts(component) {
  if (component.skipsIdleLayouts) return;
  const { compute_layout } = component;
  const needsNone = (child) => component.isPrototypeOf(child) || widget.isPrototypeOf(child);
  Object.assign(component, {
    skipsIdleLayouts: true,
    compute_layout() {
      if (this.is_root || this.is_managed || !this.child_views.every(needsNone)) compute_layout.call(this);
      else this._layout_computed = true;
    },
  });
}

export function render({ model, el, view }) {
  skipIdleLayouts(Object.getPrototypeOf(view));
  // Bokeh's own way of hiding would lose to the display rules of layout.css.
  const hide = () => (el.getRootNode().host.hidden = !model.visible);
  model.on("visible", hide);
  hide();
  const children = model.get_child("objects");
  el.append(...children.filter(Boolean));
  // Panel builds no view for a child that came while this box was still loading.
  if (!children.every(Boolean)) view.update_children().then(() => view.render_esm());
}
