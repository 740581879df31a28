title: Stored analysis
variable: x
unit: GeV
data: [640, 420, 260]
response: response.csv
generated: [1000, 1000, 1000, 1000]
truthEdges: [0, 1, 2, 3, 4]
recoEdges: [0, 1.5, 2.5, 4]
bins: [0, 2, 4]
shape: [decreasing]
method: [po, osb, ls, minimax]
level: 90%
backgrounds:
  - { name: flat, source: [10, 10, 10], scale: 2, uncertainty: 0.1 }
systematics:
  - { name: efficiency, up: { generated: [1020, 1020, 1020, 1020] } }
truth: [700, 500, 300, 200]
toys: 20
seed: 3
