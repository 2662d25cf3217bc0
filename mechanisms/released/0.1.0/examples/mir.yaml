# The averaged conditions of 39 US cities, with NOx set for the maximum incremental reactivity.
# It is the scenario AVGARBMR of Carter (2010), Development of the SAPRC-07 chemical mechanism and
# updated ozone reactivity scales. He finds 179 ppb of O3 at the end. Departures from his inputs:
# - The date and longitude are chosen to give his declination, 16.5 deg, and solar noon, 13:16.
# - Alpha-pinene and his unknown biogenic compounds are emitted as TERP.
# - The lumped species keep their standard reactions, also in the air aloft.
version: 1
mechanism: saprc07
time: { start: 2010-08-07 08:00 -05:00, duration: 10 h, output: 10 min }
place: { latitude: 36.22 N, longitude: 92.5 W }
temperature: { file: mir-weather.csv }
water: { file: mir-weather.csv }
mixingHeight: { file: mir-weather.csv }
mixtures:
  ROG: # moles in a mole of carbon, which add up to 0.2190
    basis: mole
    parts:
      HCHO: 0.0083
      CCHO: 0.005
      RCHO: 0.002945
      ACET: 0.0032333
      MEK: 0.00115
      BALD: 0.00017143
      ETHE: 0.014103
      ISOP: 0.0013603
      ACYE: 0.010202
      BENZ: 0.0034507
      ALK1: 0.017654
      ALK2: 0.014803
      ALK3: 0.027664
      ALK4: 0.036709
      ALK5: 0.01753
      ARO1: 0.012893
      ARO2: 0.017204
      OLE1: 0.011346
      OLE2: 0.012523
      TERP: 0.00073015
  AGED: # likewise, 0.3703
    basis: mole
    parts:
      HCHO: 0.074862
      CCHO: 0.010754
      ETHE: 0.015552
      ISOP: 0.003634
      ACYE: 0.009336
      BENZ: 0.00434
      ALK1: 0.11531
      ALK2: 0.050975
      ALK3: 0.038453
      ALK4: 0.03048
      ALK5: 0.004103
      ARO1: 0.006135
      ARO2: 0.003716
      OLE1: 0.002698
  NOx: { basis: mole, parts: { NO: 0.949, NO2: 0.05, HONO: 0.001 } }
initial: # 60 % of the day's 15.38 mmol C/m2 of ROG, and 46 % of its 4.162 mmol/m2 of NOx
  ROG: 170.92 ppb
  NO: 117.47 ppb
  NO2: 39.16 ppb
  HONO: 3.197 ppb
  CO: 2028 ppb
  CH4: 1790 ppb
  ISOP: 0.1 ppb
  TERP: 0.2 ppb
emissions:
  ROG: &hourly { file: mir-emissions.csv, unit: mmol/m2/h, between: steps }
  NOx: *hourly
  CO: *hourly
  ISOP: *hourly
  TERP: *hourly
aloft: { O3: 70.4 ppb, CO: 500 ppb, AGED: 11.11 ppb }
