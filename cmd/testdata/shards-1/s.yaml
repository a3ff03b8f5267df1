version: 1
extends: feedback-timing
areas: {eye: {size: 32}}
stimuli:
  objects: {draw: {what: objects, count: 5, size: 32}, labels: {first: 2}}
  probe: {shift: 2}
conditions: {blind: null}
protocol:
  - {name: study, show: study, learn: true}
  - {name: test, show: probe, onset: 40ms}
