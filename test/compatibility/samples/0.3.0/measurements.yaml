title: Stored analysis
fineBins: [0, 0.5, 1, 2, 2.5, 3, 4]
recoBins: [0, 1, 2, 3, 4]
bins: [0, 2, 4]
ratioBend: 10%
systematics: [{ name: luminosity, normalization: 2% }]
measurements:
  all:
    events: { from: simulation.csv, truth: gen_x, reco: x, recoSelection: x >= 0, weight: w }
    data: { from: data.csv, values: x }
    predictions: [{ name: theory, source: [150, 110] }]
  central:
    events: { from: simulation.csv, truth: gen_x, reco: x, truthSelection: gen_y == 0, recoSelection: x >= 0 && y == 0, weight: w }
    data: { from: data.csv, values: x, selection: y == 0 }
    predictions: [{ name: theory, source: [75, 55] }]
derived:
  - { name: share, value: central / all }
