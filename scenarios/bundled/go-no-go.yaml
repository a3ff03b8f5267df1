version: 1
name: go-no-go
description: Is there a hand in a picture that is flashed for 20 ms and then masked?
extends: recurrent-timing

stimuli:
  masks: {draw: masks}

protocol:
  - {name: study, show: study, learn: true}
  - name: test
    show: probe
    vary: {onset: {uniform: [0ms, 100ms]}}   # so that the picture falls anywhere in the retina's cycle
    onset: $onset
    exposure: 20ms
    with: [{name: mask, show: masks, after: 60ms, exposure: 100ms}]
    task:
      responses: {hand: [hand-fist, hand-horns, hand-open, hand-pointing, hand-victory]}
      otherwise: other
      withhold: other

conditions:
  bank: null
