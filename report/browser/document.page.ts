// The script of a study's or a diff's page: plots, rows that open, and the search.
import type { Plot } from "../../io/document/document.js";
import { embeddedData } from "./dom.js";
import { draw } from "./plotter.js";

const plots = JSON.parse(embeddedData()) as Plot[];

const drawOnce = (element: HTMLElement): void => {
  if (element.childElementCount === 0) draw(element, plots[Number(element.dataset.plot)]);
};

document.querySelectorAll<HTMLElement>(".plots [data-plot]").forEach(drawOnce);
for (const button of document.querySelectorAll<HTMLElement>("tbody button")) {
  button.closest("tr")!.addEventListener("click", () => {
    const details = button.closest("tr")!.nextElementSibling as HTMLElement;
    details.hidden = !details.hidden;
    button.setAttribute("aria-expanded", String(!details.hidden));
    details.querySelectorAll<HTMLElement>("[data-plot]").forEach(drawOnce);
  });
}

const search = document.querySelector("input")!;
search.addEventListener("input", () => {
  const terms = search.value
    .toLowerCase()
    .split(/[\s+=]+/)
    .filter(Boolean);
  let found = 0;
  for (const section of document.querySelectorAll("section")) {
    let shown = 0;
    for (const body of section.querySelectorAll<HTMLElement>("tbody[data-words]")) {
      const words = body.dataset.words!.split(" ");
      // A whole word, or with a star its beginning: NO should not find NO2.
      body.hidden = !terms.every((term) =>
        term.endsWith("*")
          ? words.some((word) => word.startsWith(term.slice(0, -1)))
          : words.includes(term),
      );
      if (!body.hidden) shown++;
    }
    section.hidden = terms.length > 0 && shown === 0;
    found += shown;
  }
  document.querySelector("output")!.textContent = terms.length > 0 ? `${found} found` : "";
});
