version: 1
name: orientation-tuning
description: >-
  Is the later phase of a response more sharply tuned than the initial one? One domain sees a bar at each angle, and
  so does a hypercolumn of four.
extends: domain-responses

areas:
  column: {kind: v1.hypercolumn, size: 16, afferents: light, probe: [8, 8]}

links:
  light: {to: [domain.picture, column.picture]}

conditions: null

sweep:
  params.angle: [0deg, 45deg, 90deg, 135deg]
