version: 1
name: priming
description: Does memory speed an object that it expects, and what does it cost when objects stop repeating?
extends: ventral-stream

links:   # memory's is the only feedback
  feedback: {enabled: false}
  gain-v1: {enabled: false}
  gain-v4: {enabled: false}

protocol:
  - {name: study, show: study, learn: true}
  - {name: test, show: probe, recur: 0.8}
  - {name: switching, show: probe, recur: 0}   # the same pictures, and no object follows itself

conditions:
  feedforward: {}
  whole: null
  no-feedback: null
  no-priors: null
  no-v1-gain: null
  no-v4-gain: null
  learned: {}
  fixed: {areas.memory.succession: fixed}      # always expects the last object again
