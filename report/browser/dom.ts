/// <reference lib="dom.iterable" />
// Finds and makes the elements of a page.

export type Child = Node | string;

export function byId<Type extends HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

/** What `renderPage` was given for the script. */
export const embeddedData = (): string => byId("data").textContent;

/** Strings become text, never markup. */
export function make(tag: string, className: string, ...children: Child[]): HTMLElement {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

export function button(text: string, label: string, act: () => void): HTMLElement {
  return Object.assign(make("button", "", text), { title: label, ariaLabel: label, onclick: act });
}

/** A row of a table that is a chart's legend. */
export function legendRow(colour: string, texts: string[], figures: string[]): HTMLElement {
  const swatch = make("span", "swatch");
  swatch.style.background = colour;
  return make(
    "tr",
    "",
    ...texts.map((text, index) => make("td", "", ...(index === 0 ? [swatch] : []), text)),
    ...figures.map((text) => make("td", "r", text)),
  );
}
