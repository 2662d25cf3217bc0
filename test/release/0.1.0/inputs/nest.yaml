mechanism: smog.rxn
driver: grid
time: { start: 2000-08-25 10:00 -05:00, duration: 1 h }
photolysis: { default: 0 /s }
grid:
  columns: 1
  rows: 1
  cellSize: 4 km
  origin: { x: 2 km, y: 0 km }
  layers: [100 m]
  transport: false
  chemistry: false
  initial: { file: grid.nc }
  sites: { town: { x: 4 km, y: 2 km } }
