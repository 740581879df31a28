title: Stored analysis
events: { from: simulation.csv, truth: gen_x, reco: x, recoSelection: x >= 0, weight: w }
data: { from: data.csv, values: x }
fineBins: [0, 0.5, 1, 2, 2.5, 3, 4]
recoBins: [0, 1, 2, 3, 4]
bins: [0, 2, 4]
unit: GeV
prior: { formula: (1 + x)^-0.5 * 100 }
ratioBend: 10%
method: [bias-aware, po]
level: 1sigma
backgrounds:
  - { name: flat, source: [2, 2, 2, 2], scale: 0.5 * 3, uncertainty: 20% }
systematics:
  - { name: luminosity, group: detector, normalization: 2% }
  - { name: scale, up: { reco: x * 1.02 }, down: { reco: x * 0.98 } }
  - { name: pdf, universes: [{ weight: w * (1 + 0.02 * gen_x) }, { weight: w * (1 + 0.01 * gen_x^2) }], combine: hessian }
predictions:
  - { name: theory, source: [150, 110], up: [160, 115], down: [140, 105], color: red }
figure: { style: publication, logX: false, yRange: [0, 120], ratioRange: [0.5, 1.5], size: [500, 500], text: [A line] }
truth: [50, 40, 66, 30, 28, 52]
scaleTruth: true
toys: 20
seed: 3
