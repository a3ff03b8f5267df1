version: 1
name: sns-edges
description: >-
  Rybak's Fig. 8. Do all six structures respond to any contrast at first, and does only the one that matches an edge
  keep responding?

params: {angle: 0deg}

stimuli:
  edges: {draw: {what: edge, size: 5, angles: $angle}}

areas:
  sns: {kind: v1.sns, pad: 0}

links:
  light: {from: stimulus, to: sns.picture}

protocol:
  - {name: edges, show: edges}

conditions:
  edge-0: {}
  edge-30: {params.angle: 30deg}
  edge-60: {params.angle: 60deg}
  edge-90: {params.angle: 90deg}
  edge-120: {params.angle: 120deg}
  edge-150: {params.angle: 150deg}
  spot: {stimuli.edges.draw.what: diffuse, stimuli.edges.draw.width: 1}
  uniform: {stimuli.edges.draw.what: diffuse, stimuli.edges.draw.width: 5}

record: [sns.initial, sns.later, sns.outputs]
