# Polluted air under steady light. Expected concentrations: s99soa-box.csv.
mechanism: s99soa
time: { duration: 12 h, output: 1 h }
temperature: 303 K
pressure: 101325 Pa
photolysis:
  rates:
    NO2: 8.0e-3 /s
    O3O1D: 3.0e-5 /s
    HCHO_R: 2.8e-5 /s
    HCHO_M: 4.2e-5 /s
    CCHO_R: 4.5e-6 /s
    ACROLEIN: 1.8e-6 /s
initial:
  NO: 60 ppb
  NO2: 20 ppb
  HONO: 1 ppb
  CO: 800 ppb
  SO2: 5 ppb
  HCHO: 8 ppb
  CCHO: 3 ppb
  ETHENE: 15 ppb
  ISOPRENE: 3 ppb
  ALK3: 25 ppb
  ALK4: 30 ppb
  ALK5: 12 ppb
  OLE1: 8 ppb
  OLE2: 5 ppb
  AR1H: 10 ppb
  AR2H: 2 ppb
  AR2L: 6 ppb
  A-PINENE: 1.5 ppb
  B-PINENE: 1 ppb
  D-LIMONE: 0.4 ppb
