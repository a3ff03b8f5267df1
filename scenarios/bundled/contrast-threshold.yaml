version: 1
name: contrast-threshold
description: At what contrast can objects be told apart, and does a staircase find the same threshold?
extends: recurrent-timing

stimuli:
  probe: {scale: null, rotation: null, shift: 0, contrast: $contrast}

protocol:
  - {name: study, show: study, learn: true}
  - name: constant
    show: probe
    repeats: 2
    task: {foils: 1}
    vary: {contrast: {choice: [0.01, 0.015, 0.02, 0.03, 0.05, 0.08, 0.15, 0.3]}}
  - name: staircase
    show: probe
    task: {foils: 1}
    vary: {contrast: {staircase: {start: 0.5, factor: 1.2, down: 3}, min: 0.001, max: 1}}

conditions:
  blind: null
  bank: null

analysis: {fit: {over: contrast, at: 0.794}}   # where three down and one up settles
