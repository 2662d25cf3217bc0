version: 1
description: As many keys as one grid can have, since a checkpoint of this release hashes them as parsed
mechanism: s99soa
driver: grid
time: { start: 2000-08-25 09:00 -05:00, duration: 40 min, output: 20 min, spinUp: 10 min }
place: { latitude: 29.76 deg, longitude: -95.37 deg }
temperature: { file: weather.csv, column: T }
pressure: 1000 hPa
humidity: 60 %
photolysis: { factor: 0.9 }
mixtures: { exhaust: { basis: mole, parts: { NO: 9, NO2: 1 } } }
families: { oxidant: [O3, NO2] }
mixingHeight: { values: { -1 h: 300 m, 9 h: 1200 m } }
initial: { NO2: 2 ppb, CO: 0.1 ppm, HCHO: 2 ug/m3, O3: 30 ppb }
background: { O3: 40 ppb }
aloft: { O3: 60 ppb }
emissions: { CO: 1 ppb/h }
deposition: { O3: 0.4 cm/s }
constraints: { SO2: 1 ppb }
aerosol: { method: equilibrium, primary: 2 ug/m3 }
output: { units: ppm }
solver: { method: rodas4, rtol: 1e-4, atol: 100, clip: true }
grid:
  columns: 2
  rows: 1
  cellSize: 4 km
  origin: { x: -4 km, y: -2 km }
  layers: [100 m, 1 km]
  wind: { speed: 3 m/s, from: 240 deg }
  seaBreeze: { coast: { x: 0 km, y: 0 km }, from: 135 deg, speed: 1 m/s, depth: 500 m, reach: 20 km }
  lapseRate: 6.5 K/km
  leastDiffusivity: 0.2 m2/s
  frictionVelocity: 0.4 m/s
  convectiveVelocity: 1 m/s
  step: 5 min
  transport: { advection: true, mixing: true, courant: 0.8, except: radicals }
  chemistry: true
  steadyLight: false
  regions:
    west: { x: [-4 km, 0 km], y: [-2 km, 2 km] }
    ring: { centre: { x: 2 km, y: 0 km }, radius: 1 km }
  sources:
    traffic: { sector: mobile, region: west, emit: { exhaust: 1 mol/s }, profile: { values: { -1 h: 1, 1 h: 2 } } }
    fire: { at: { x: 2 km, y: 0 km }, height: 10 m, plumeHeight: 500 m, emit: { CO: 1 t/h }, from: 5 min, until: 1 h }
  scale: { control: { factor: 0.5, sector: mobile, species: [NO], region: west } }
  sites: { town: { x: 2 km, y: 0 km } }
  output: { species: [O3, CO], layers: 1, precision: double }
