export const RUN_STYLE = `
  :root { font-size: 14px; }
  body { max-width: 84rem; }
  h1 { margin: 0.6rem 0 0.2rem; }
  h2 { margin: 1.5rem 0 0.6rem; padding-top: 0.8rem; border-top: 1px solid #8884; }
  section { overflow-x: visible; }
  small, .aside { opacity: 0.72; font-size: 0.9rem; }
  [hidden] { display: none !important; }
  .tools, .chips { display: flex; flex-wrap: wrap; align-items: center; gap: 0.4rem; }
  .tools { gap: 0.4rem 1rem; margin-bottom: 0.5rem; }
  .chips:not(:empty) { margin-bottom: 0.5rem; }
  .tools .chips { margin: 0; }
  input[type="search"], select, button { font: inherit; color: inherit; border: 1px solid #8886; border-radius: 5px; }
  input[type="search"] { width: min(24rem, 100%); padding: 0.3rem 0.6rem; background: Canvas; }
  input[type="checkbox"] { width: auto; margin: 0 0.35rem 0 0; }
  select { background: Canvas; padding: 0.15rem; }
  button { background: #8881; padding: 0.15rem 0.6rem; cursor: pointer; }
  button:hover { background: #8883; }
  .cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(17rem, 1fr)); gap: 0.7rem; }
  figure { min-width: 0; margin: 0; padding: 0.5rem 0.2rem 0.1rem; border: 1px solid #8884; border-radius: 7px; position: relative; }
  figcaption { display: flex; align-items: baseline; gap: 0.6rem; height: 1.5rem; padding: 0 0.5rem; white-space: nowrap; }
  figcaption > * { overflow: hidden; text-overflow: ellipsis; }
  figcaption b:has(+ button) { flex: 1; }
  figcaption button { border: 0; background: none; padding: 0 0.2rem; opacity: 0.6; font-size: 0.9rem; }
  figcaption select { border: 0; padding: 0; font-weight: bold; }
  figure > small { display: block; padding: 0 0.5rem; white-space: nowrap; overflow: hidden; }
  .pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)); gap: 0.7rem 1.5rem; align-items: start; }
  #particle-series, #particle-figures { margin-top: 0.7rem; }
  .pair > * { min-width: 0; }
  .key { margin: 0.5rem 0; font-size: 0.93rem; }
  .key th { opacity: 1; border-bottom: 1px solid #8884; }
  .key td { padding: 0.14rem 0.5rem; }
  .key th { padding: 0.14rem 0.5rem; }
  .terms td:nth-child(2) { width: 100%; max-width: 0; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .swatch { display: inline-block; width: 0.75rem; height: 0.75rem; margin-right: 0.5rem; border-radius: 2px; }
  .facts td:last-child { overflow-wrap: anywhere; width: 100%; }
  @media (min-width: 70rem) { .facts .pair { grid-template-columns: 1fr 2fr; } }
  .facts thead { display: none; }
  .facts tbody:first-of-type { border-top: 0; }
  pre { margin: 0; padding: 0.8rem; background: #8881; border-radius: 7px; overflow: auto; }
  @media print { .tools, figcaption button { display: none; } figure, table { break-inside: avoid; } }`;
