const LOOK_KEY = "pogoviz-look";
const LESSON_KEY = "pogoviz-lesson";
const LONGEST_LINK = 2_000_100; // Just past the server's limit, which then answers in words.

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

function hasWebGL() {
  const context = make("canvas").getContext("webgl");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return Boolean(context);
}

// Storage throws where the browser blocks it; nothing is remembered then.
function recall(storage, key) {
  try {
    return JSON.parse(window[storage].getItem(key));
  } catch {
    return null;
  }
}

function remember(storage, key, value) {
  try {
    window[storage].setItem(key, JSON.stringify(value));
  } catch {}
}

function remembered() {
  const fallback = { dark: matchMedia("(prefers-color-scheme: dark)").matches, large: false };
  const { dark, large } = { ...fallback, ...recall("localStorage", LOOK_KEY) };
  const reloaded = performance.getEntriesByType("navigation")[0]?.type === "reload";
  if (!reloaded) remember("sessionStorage", LESSON_KEY, null);
  return { dark, large, lesson: recall("sessionStorage", LESSON_KEY) };
}

function download({ name, base64 }) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes]));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function showDialog(dialog, text, action, ...extras) {
  const words = make("p", { textContent: text });
  dialog.replaceChildren(words, ...extras, make("button", { className: "bk-btn", ...action }));
  if (!dialog.open) dialog.showModal();
  return words;
}

function share(dialog, fragment) {
  const value = location.origin + location.pathname + fragment;
  const field = make("input", { className: "bk-input", readOnly: true, value, ariaLabel: "Share link" });
  const local = ["localhost", "127.0.0.1"].includes(location.hostname);
  const text = local
    ? "This link holds the whole scene. It names localhost, so it opens for anyone who runs pogoviz on this port."
    : "This link holds the whole scene.";
  const words = showDialog(dialog, text, { textContent: "Close", onclick: () => dialog.close() }, field);
  field.select();
  // There is no clipboard on plain http, but the selected text can still be copied.
  navigator.clipboard?.writeText(value).then(() => words.append(" It has been copied."), () => {});
}

function shortcut(event) {
  const target = event.composedPath()[0];
  if (event.defaultPrevented || target.matches?.("input:not([type=range]), textarea, dialog, dialog *")) return null;
  const key = event.key.toLowerCase();
  if (key === "escape") return "escape";
  const deletes = (key === "delete" || key === "backspace") && !target.matches?.("input, select");
  if (!(event.ctrlKey || event.metaKey)) return deletes ? "delete" : null;
  if (key === "z") return event.shiftKey ? "redo" : "undo";
  return key === "y" ? "redo" : null;
}

export function render({ model, el, view }) {
  const dialog = make("dialog");
  el.append(dialog);
  const link = () => location.hash.slice(0, LONGEST_LINK);
  model.on("link", () => history.replaceState(null, "", model.link));
  model.on("look", () => remember("localStorage", LOOK_KEY, model.look));
  model.on("lesson", () => remember("sessionStorage", LESSON_KEY, model.lesson));
  model.on("msg:custom", (message) => (message.share ? share(dialog, message.share) : download(message)));
  addEventListener("hashchange", () => model.send_msg({ type: "link", link: link() }));
  addEventListener("keydown", (event) => {
    const type = shortcut(event);
    if (!type) return;
    if (type !== "escape") event.preventDefault();
    model.send_msg({ type });
  });
  view.model.document.on_event("connection_lost", () =>
    showDialog(dialog, "The connection to the server is lost. Your scene is kept in this page's address.", {
      textContent: "Reload",
      onclick: () => location.reload(),
    }),
  );
  model.send_msg({ type: "arrive", link: link(), ...remembered() });
  // The surface takes long to draw, so it is asked for only when everything else is on screen.
  const whenDrawn = () => {
    if (!view.model.document.is_idle) setTimeout(whenDrawn, 50);
    else requestAnimationFrame(() => setTimeout(() => model.send_msg({ type: "drawn", webgl: hasWebGL() })));
  };
  whenDrawn();
}
