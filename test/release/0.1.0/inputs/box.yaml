version: 1
mechanism: smog.rxn
time: { start: 2000-08-25 09:00 -05:00, duration: 9 h, output: 3 h }
temperature: { file: weather.csv, column: T }
pressure: 1000 hPa
mixingHeight: { values: { 0 h: 300 m, 9 h: 1200 m } }
photolysis: { rates: { NO2: 8e-3 /s, HCHO: 3e-5 /s } }
initial: { NO: 10 ppb, NO2: 20 ppb, PROPANE: 600 ppb, A-PINENE: 20 ppb, HCHO: 20 ppb }
aloft: { O3: 60 ppb }
emissions: { NO: 1 ppb/h }
deposition: { O3: 0.4 cm/s }
injections: [{ at: 2 h, add: { HCHO: 5 ppb } }]
aerosol: { primary: 2 ug/m3 }
observations: { file: monitor.csv }
