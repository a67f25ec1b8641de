import { button, h } from "./dom.js";

const changes = new EventTarget();
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
/** @type {Map<string, string>} */
const resolved = new Map();

function announce() {
  resolved.clear();
  changes.dispatchEvent(new Event("change"));
}

systemIsDark.addEventListener("change", announce);

/**
 * A colour of the style sheet in the present theme, for a canvas.
 * @param {string} name
 */
export function colour(name) {
  let value = resolved.get(name);
  if (!value) {
    const probe = document.body.appendChild(h("i", { hidden: true, style: `color:var(--${name})` }));
    value = getComputedStyle(probe).color;
    probe.remove();
    resolved.set(name, value);
  }
  return value;
}

export function fontFamily() {
  return getComputedStyle(document.body).fontFamily;
}

/**
 * @param {AbortSignal} signal
 * @param {() => void} draw
 */
export function onTheme(signal, draw) {
  changes.addEventListener("change", draw, { signal });
}

/** The button that overrides the system's choice of light or dark, and is remembered where the browser allows it. */
export function themeSwitch() {
  const root = document.documentElement.style;
  const isDark = () => (root.colorScheme ? root.colorScheme === "dark" : systemIsDark.matches);
  root.colorScheme = stored((storage) => storage.getItem("theme")) ?? "";
  const control = button("", () => {
    root.colorScheme = isDark() ? "light" : "dark";
    stored((storage) => storage.setItem("theme", root.colorScheme));
    announce();
  }, { class: "quiet" });
  const name = () => (control.textContent = isDark() ? "Light theme" : "Dark theme");
  changes.addEventListener("change", name);
  name();
  return control;
}

/**
 * A file opened from disk or from a mail may be denied storage.
 * @template T
 * @param {(storage: Storage) => T} use
 */
function stored(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}
