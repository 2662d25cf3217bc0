version: 1
title: Every analysis
scenario: box.yaml
set: { observations: null }
mechanisms: [smog.rxn, { mechanism: revised.rxn, label: revised }]
attribution: { species: [O3], step: 3 h }
reactivity:
  compounds: [ALK, HCHO]
  step: 3 h
  reference: { name: a guess, basis: mole, values: { HCHO: 1 } }
budgets: { step: 3 h }
controls:
  vary: { NOx: { scale: [initial.NO, initial.NO2], by: [0.5] } }
  threshold: 1 ppb
  designValues: { box: 80 ppb }
monteCarlo: { samples: 3, uncertainty: { NO2 + OH: 1.3 } }
