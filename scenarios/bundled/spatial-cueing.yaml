version: 1
name: spatial-cueing
description: Posner's task. Is an object named sooner where a cue has drawn attention, with the eye held still?
seed: 1

stimuli:
  objects: {draw: objects}            # your own pictures: --stimuli FOLDER
  study: {of: objects, views: 4}
  study-left: {of: study, scene: {columns: 2, rows: 1, at: 0}}
  study-right: {of: study, scene: {columns: 2, rows: 1, at: 1}}
  probe: {of: objects, except: study, scene: {columns: 2, rows: 1}, noise: 0}
  cue: {cue: {validity: 1}}

areas:
  eye: {kind: retina, size: 160}
  v1: {kind: v1.gabor, latency: 15ms}
  v4: {kind: v4.features, wave: 5ms, epsilon: 0.05}
  it: {kind: it.objects, false_alarms: 0.9}
  attention: {kind: attention, cued: 1.5}

links:
  light: {from: stimulus, to: eye.light, off: {until: 150ms}}   # the cue is kept out of the ventral stream
  optic: {from: eye.picture, to: v1.picture, delay: 35ms}
  v1-v4: {from: v1.orientations, to: v4.orientations, delay: 20ms}
  v4-it: {from: v4.spikes, to: it.spikes, delay: 20ms}
  upkeep: {from: v4.disposals, to: it.disposals, delay: 20ms}
  dorsal: {from: stimulus, to: attention.cue, delay: 80ms}      # too slow for the object to cue itself
  gain: {from: attention.gain, to: [v1.gain, v4.gain], delay: 10ms}

answer: it

protocol:
  - {name: study-left, show: study-left, learn: true}
  - {name: study-right, show: study-right, learn: true}
  - name: test
    show: probe
    onset: 150ms
    with:
      - {name: cue, show: cue, exposure: 50ms}

conditions:
  uncued: {protocol.test.with: null}
  valid: {}
  invalid: {stimuli.cue.cue.validity: 0}
