# widebin writes over this file only while it is unedited: 45de28b26f861a3c
ratioBend: 10%
measurements:
  jets:
    data: histograms.npz:jets/data
    events: histograms.npz:jets/events
    recoEdges: [0, 1, 2, 3, 4]
    fineBins: 6
    bins: [0, 2, 4]
    backgrounds:
      - {name: other, source: histograms.npz:jets/backgrounds/other}
    systematics:
      - {name: pdf, universes: histograms.npz:jets/systematics/pdf}
  lead:
    data: histograms.npz:lead/data
    events: histograms.npz:lead/events
    recoEdges:
      x: [0, 1, 2, 3, 4]
      y: [0, 1, 2]
    fineBins:
      x: [0, 1, 2, 3, 4]
      y: [0, 1, 2]
    bins:
      x: [0, 2, 4]
      y: [0, 2]
