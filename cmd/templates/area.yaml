# yaml-language-server: $schema=ventral.schema.json
# Write that file with: go run ./cmd/ventral schema > ventral.schema.json
version: 1
name: NAME
description: How much does a coarse memory cost?

stimuli:
  objects: {draw: {what: objects, count: 8}}
  study: {of: objects, views: 4}
  probe: {of: objects, except: study, noise: 0.05}

areas:
  eye: {kind: retina, size: 48}
  cortex: {kind: NAME}

links:
  light: {from: stimulus, to: eye.light}
  optic: {from: eye.picture, to: cortex.picture, delay: 45ms}

answer: cortex

protocol:
  - {name: study, show: study, learn: true}
  - {name: test, show: probe}

conditions:
  fine: {}
  coarse: {areas.cortex.size: 3}
