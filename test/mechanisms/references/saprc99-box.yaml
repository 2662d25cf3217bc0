# Polluted air under steady light; heterogeneous and marine rates are zero. Expected: saprc99-box.csv.
mechanism: saprc99
time: { duration: 12 h, output: 1 h }
temperature: 298 K
pressure: 101325 Pa
water: 15000 ppm
photolysis:
  rates: { NO2_SAPRC99: 8.0e-3 /s, O3O1D_SAPRC99: 3.0e-5 /s, NO3NO2_SAPRC99: 0.17 /s }
  default: 1.0e-5 /s
initial:
  NO: 40 ppb
  NO2: 20 ppb
  O3: 10 ppb
  CO: 500 ppb
  HCHO: 6 ppb
  ETHENE: 15 ppb
  ISOPRENE: 4 ppb
  ALK4: 40 ppb
  OLE1: 8 ppb
  OLE2: 4 ppb
  ARO1: 10 ppb
  ARO2: 6 ppb
