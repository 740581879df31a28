title: Stored analysis
truthEdges: [0, 1, 2, 3, 4]
truthAxis: columns
bins: [0, 2, 4]
ratioBend: 10%
systematics: [{ name: luminosity, normalization: 2% }]
channels:
  - name: ee
    luminosity: 2
    data: [720, 680, 450]
    response: [[0.4, 0.1, 0, 0], [0.1, 0.3, 0.2, 0], [0, 0.1, 0.2, 0.4]]
    backgrounds: [{ name: top, source: [40, 30, 20], uncertainty: free }]
  - name: mumu
    data: [600, 490]
    response: [[0.5, 0.3, 0.1, 0], [0, 0.3, 0.5, 0.5]]
    acceptance: [0.95, 0.97]
  - name: emu
    data: [210]
    backgrounds: [{ name: top, source: [200], uncertainty: free }]
prior: [700, 600, 400, 200]
