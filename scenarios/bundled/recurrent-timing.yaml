version: 1
name: recurrent-timing
description: Does feedback that steers V4's window help to recognise objects that are scaled, turned and shifted?
seed: 1

params: {colour: false, readout: false}

stimuli:
  objects: {draw: {what: objects}}   # your own pictures: --stimuli FOLDER
  study: {of: objects, views: 4}
  probe:
    of: objects
    except: study
    scale: {uniform: [0.7, 1.3]}
    rotation: {uniform: [-30deg, 30deg]}
    shift: 10
    noise: 0

areas:
  eye: {kind: retina.cycles, size: 100, colour: $colour}
  v1: {kind: v1.cycles}
  v4: {kind: v4.cycles}
  it: {kind: it.cycles, readout: $readout}
  router: {kind: router}
  decision: {kind: decision, wait: 80ms}

links:
  light: {from: stimulus, to: eye.light}
  optic: {from: eye.picture, to: v1.picture, delay: 25ms}
  v1-v4: {from: v1.edges, to: v4.edges, delay: 20ms}
  v4-it: {from: v4.volleys, to: it.volleys, delay: 4ms}
  upkeep: {from: v4.view, to: it.view, delay: 4ms}
  it-decision: {from: it.support, to: decision.support, delay: 6ms}
  v1-router: {from: v1.edges, to: router.edges, delay: 15ms}
  feedback: {from: it.guesses, to: router.guesses, delay: 4ms}
  scores: {from: router.scores, to: it.scores, delay: 4ms}
  window: {from: router.window, to: v4.window, delay: 4ms}
  opponents: {from: eye.opponents, to: v1.opponents, delay: 25ms}   # these three carry nothing without colour
  blobs: {from: v1.blobs, to: v4.blobs, delay: 20ms}
  hues: {from: v4.hues, to: it.hues, delay: 4ms}

answer: decision

protocol:
  - {name: study, show: study, learn: true}
  - {name: test, show: probe, repeats: 1}

conditions:
  feedforward:
    description: no guess is fed back, and V4's window stays still
    links.feedback.enabled: false
  feedback:
    description: IT's guesses are checked, and steer V4's window
  blind:
    description: the same checks, but the window moves at random
    areas.router.steering: random
  bank:
    description: the same checks, through nine fixed windows
    areas.router.steering: bank
