// The script of a grid run's page.
import type { GridPageData } from "../grid/data.js";
import { embeddedData } from "./dom.js";
import { showMaps } from "./maps.js";
import { unpack } from "./unpack.js";

void unpack(embeddedData()).then((unpacked) => {
  const data = unpacked as GridPageData;
  if (data.fields.length > 0) showMaps(data);
  document.body.dataset.ready = "";
});
