export function render({ model, el }) {
  const [label, words, input] = ["label", "span", "input"].map((tag) => document.createElement(tag));
  input.type = "range";
  label.append(words, input);
  el.append(label);
  let held = false; // While the user holds it, the server's value does not move it.
  let inFlight = false;
  let waiting = false;

  const describe = () => {
    const number = model.digits === null ? "" : ` ${(+input.value).toFixed(model.digits)}`;
    words.textContent = model.text + number;
  };
  const draw = () => {
    const [min, max, step] = model.scale;
    Object.assign(input, { min, max, step, disabled: !model.enabled });
    input.style.accentColor = model.colour;
    if (!held) input.value = model.value;
    describe();
  };
  // One message is in flight at a time, and the newest value goes next.
  const flush = () => {
    inFlight = waiting && held;
    waiting = false;
    if (inFlight) model.send_msg({ type: "slide", value: +input.value });
  };
  const release = () => {
    if (held) model.send_msg({ type: "release", value: +input.value });
    held = false;
  };

  input.oninput = () => {
    held = waiting = true;
    describe();
    if (!inFlight) flush();
  };
  // There is no change event when it is let go where it started.
  input.onchange = input.onpointerup = input.onpointercancel = input.onblur = release;
  model.on("msg:custom", flush);
  for (const name of ["text", "scale", "value", "enabled", "colour"]) model.on(name, draw);
  draw();
}
