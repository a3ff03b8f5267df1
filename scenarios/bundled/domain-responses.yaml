version: 1
name: domain-responses
description: >-
  Rybak's Fig. 3. Does a domain keep responding to a bar or an edge of its own orientation, and only briefly to
  anything else?

params: {angle: 0deg}

stimuli:
  pattern: {draw: {what: bar, angles: $angle}}

areas:
  domain: {kind: v1.domain, size: 16, omega: 0deg}

links:
  light: {from: stimulus, to: domain.picture}

protocol:
  - {name: test, show: pattern, duration: 301ms}

conditions:
  optimal-bar: {}
  crossed-bar: {params.angle: 90deg}
  optimal-edge: {stimuli.pattern.draw.what: edge}
  crossed-edge: {stimuli.pattern.draw.what: edge, params.angle: 90deg}
  diffuse: {stimuli.pattern.draw.what: diffuse}

record:
  - {signal: domain.rate, at: [8, 8], every: 1ms}
