/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

/**
 * An element. Strings become text nodes, so users' text is never parsed. A function attribute is an event listener.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {...(Child | Child[])} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name, value);
    } else if (value !== null && value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  return fill(element, ...children);
}

/**
 * Replaces an element's children.
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {...(Child | Child[])} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flat().filter((child) => child !== null && child !== undefined && child !== false));
  return parent;
}

/**
 * @param {string} title
 * @param {{ hint?: Child, tools?: Child[] }} head
 * @param {...(Child | Child[])} children
 */
export function card(title, { hint, tools }, ...children) {
  return h("section", { class: "card", "aria-label": title },
    h("header", {},
      h("div", {}, h("h2", {}, title), hint && h("p", { class: "hint" }, hint)),
      tools && h("div", { class: "tools" }, tools)),
    ...children);
}

/**
 * @param {string} text
 * @param {() => unknown} click
 * @param {Attributes} [attributes]
 */
export function button(text, click, attributes = {}) {
  return h("button", { type: "button", click, ...attributes }, text);
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
export function field(label, control) {
  return h("label", { class: "field" }, h("span", {}, label), control);
}

/**
 * @param {[value: string, text: string][]} options
 * @param {Attributes} [attributes]
 */
export function select(options, attributes = {}) {
  return h("select", attributes, options.map(([value, text]) => h("option", { value }, text)));
}

/**
 * A table that scrolls sideways where it must. The first `texts` columns are text, and the others numbers.
 * @param {string} label
 * @param {Child[]} headings
 * @param {(Child | Child[])[][]} rows
 * @param {number} [texts]
 */
export function table(label, headings, rows, texts = 1) {
  const kind = (/** @type {number} */ column) => (column < texts ? null : "number");
  return h("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": label },
    h("table", { "aria-label": label },
      h("thead", {}, h("tr", {}, headings.map((heading, column) => h("th", { scope: "col", class: kind(column) }, heading)))),
      h("tbody", {}, rows.map((row) => h("tr", {}, row.map((cell, column) => h("td", { class: kind(column) }, cell)))))));
}

/**
 * A headline number.
 * @param {string} label
 * @param {string} value
 * @param {string} [unit]
 * @param {string} [remark]
 */
export function tile(label, value, unit = "", remark = "") {
  return h("div", { class: "tile" },
    h("dt", {}, label),
    h("dd", { class: "value" }, value, unit && h("small", {}, ` ${unit}`)),
    h("dd", { class: "hint" }, remark));
}

/**
 * Parts of a whole, side by side.
 * @param {[colour: string, share: number][]} parts Each a colour of the style sheet, and a share of 1.
 */
export function shareBar(parts) {
  return h("div", { class: "shares", "aria-hidden": "true" },
    parts.filter(([, share]) => share > 0)
      .map(([colour, share]) => h("i", { style: `width:${share * 100}%;background:var(--${colour})` })));
}

/** @param {string} colour A colour of the style sheet. */
export function swatch(colour) {
  return h("i", { class: "swatch", style: `background:var(--${colour})` });
}

/** @param {unknown} error */
export function problem(error) {
  return h("p", { class: "problem", role: "alert" }, error instanceof Error ? error.message : String(error));
}

/** @param {string[]} texts */
export function notes(texts) {
  return texts.length > 0 && h("ul", { class: "notes" }, texts.map((text) => h("li", {}, text)));
}

/**
 * What a tooltip holds.
 * @param {string} title
 * @param {([name: string, value: string] | false)[]} rows
 */
export function facts(title, rows) {
  return h("div", { class: "facts" },
    h("strong", {}, title),
    h("dl", {}, rows.flatMap((row) => (row ? [h("dt", {}, row[0]), h("dd", {}, row[1])] : []))));
}

/**
 * However often the returned function is called, `work` runs once before the next frame.
 * @param {() => void} work
 */
export function oncePerFrame(work) {
  let isAsked = false;
  return () => {
    if (!isAsked) {
      isAsked = true;
      requestAnimationFrame(() => {
        isAsked = false;
        work();
      });
    }
  };
}

/**
 * Calls `draw` when the element first has a size, and whenever its width changes.
 * @param {Element} element
 * @param {AbortSignal} signal
 * @param {() => void} draw
 */
export function onWidth(element, signal, draw) {
  let width = 0;
  const drawSoon = oncePerFrame(() => !signal.aborted && draw());
  const observer = new ResizeObserver(() => {
    if (element.clientWidth > 0 && element.clientWidth !== width) {
      width = element.clientWidth;
      drawSoon();
    }
  });
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
}
