version: 1
name: contour-scan
description: >-
  Rybak's Figs. 12–13. How much of a picture's contour does an eye find that looks at a quarter of its fragments,
  coarse to fine?

stimuli:
  pictures: {draw: {what: objects, count: 1, size: 243}}   # your own: --stimuli PICTURE or FOLDER

areas:
  eye: {kind: retina, size: 243, levels: 0}
  sns: {kind: v1.sns, cells: on-off, threshold: 0.01, stride: 3, pad: 0}
  gaze: {kind: attention.gaze, budget: 0.25}

links:
  light: {from: stimulus, to: eye.light}
  onset: {from: eye.picture, to: gaze.scene}
  commutator: {from: gaze.fixation, to: eye.fixation, delay: 1ms}
  optic: {from: eye.fovea, to: sns.picture}
  where: {from: sns.initial, to: gaze.initial}
  what: {from: sns.later, to: gaze.later}

protocol:
  - {name: scan, show: pictures}

conditions:
  quarter: {}
  full: {areas.gaze.budget: 1}

record:
  - gaze.segments
  - {signal: gaze.sketch, png: true}
  - {signal: gaze.path, png: true}
