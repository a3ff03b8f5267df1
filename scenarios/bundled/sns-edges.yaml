version: 1
name: sns-edges
description: >-
  Rybak's Fig. 8. Do all six structures respond to any contrast at first, and does only the one that matches an edge
  keep responding?

stimuli:
  edges: {draw: {what: edge, size: 5, angles: [0deg, 30deg, 60deg, 90deg, 120deg, 150deg]}}
  spot: {draw: {what: diffuse, size: 5, width: 1}}
  uniform: {draw: {what: diffuse, size: 5, width: 5}}

areas:
  sns: {kind: v1.sns, pad: 0}

links:
  light: {from: stimulus, to: sns.picture}

protocol:
  - {name: edges, show: edges}
  - {name: spot, show: spot}
  - {name: uniform, show: uniform}

record: [sns.initial, sns.later, sns.outputs]
