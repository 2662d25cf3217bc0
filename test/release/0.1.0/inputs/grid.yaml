mechanism: smog.rxn
driver: grid
time: { start: 2000-08-25 09:00 -05:00, duration: 2 h, output: 1 h }
temperature: { file: weather.csv, column: T }
photolysis: { rates: { NO2: 8e-3 /s, HCHO: 3e-5 /s } }
mixingHeight: 600 m
initial: { NO2: 2 ppb, ALK: 100 ppb, A-PINENE: 5 ppb, O3: 30 ppb }
deposition: { O3: 0.4 cm/s }
aerosol: { primary: 2 ug/m3 }
grid:
  columns: 3
  rows: 2
  cellSize: 4 km
  layers: [100 m, 1 km]
  wind: { speed: 3 m/s, from: 240 deg }
  sources:
    stack: { at: { x: -5 km, y: -1 km }, emit: { NO: 3 mol/s } }
  sites: { town: { x: 4 km, y: 2 km } }
  output: { species: [O3, NO2, NOX, particle:total] }
