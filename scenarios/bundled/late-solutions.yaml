version: 1
name: late-solutions
description: Are the pictures that feedback rescues solved later, and does an early mask take the rescue away?
extends: recurrent-timing

params:
  early: [{name: mask, show: masks, onset: 25ms, exposure: 25ms}]
  late: [{name: mask, show: masks, onset: 150ms, exposure: 25ms}]

stimuli:
  masks: {draw: masks}

areas:
  eye: {phase: fixed}   # the early mask comes just as the first cycle ends

observer: {rescued_by: feedback}

conditions:
  blind: null
  bank: null
  early-mask: {protocol.test.with: $early}
  late-mask: {protocol.test.with: $late}
  feedforward-early-mask: {links.feedback.enabled: false, protocol.test.with: $early}
