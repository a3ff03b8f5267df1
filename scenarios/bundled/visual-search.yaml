version: 1
name: visual-search
description: One known object lies among unknown ones. How long does the eye take to find it, and does IT's steering help?
seed: 1

params:
  distractors: 3
  size: 450

stimuli:
  objects: {draw: objects}            # your own pictures: --stimuli FOLDER
  known: {of: objects, labels: {share: 0.5}}
  unknown: {of: objects, except: known}
  study: {of: known, views: 4, scene: {fill: 0.667, at: 4}}
  probe:
    of: known
    except: study
    step: 2
    scene: {fill: 0.667, among: unknown, distractors: $distractors}

areas:
  eye: {kind: retina, size: $size}
  periphery: {kind: retina, size: 72, levels: 0}
  sns: {kind: v1.sns, stride: 1, threshold: 0.01, span: 0.01, steps: 1}   # only its initial phase is used
  search: {kind: attention.search, scene: $size, fovea: 100}
  v1: {kind: v1.gabor, latency: 15ms}
  v4: {kind: v4.features}
  it: {kind: it.objects, false_alarms: 0}

links:
  light: {from: stimulus, to: [eye.light, periphery.light]}
  survey: {from: periphery.picture, to: sns.picture, delay: 40ms}
  salience: {from: sns.initial, to: search.salience, delay: 20ms}
  saccade: {from: search.fixation, to: [eye.fixation, v4.saccade, it.saccade], delay: 1ms}
  optic: {from: eye.fovea, to: v1.picture, delay: 35ms}
  v1-v4: {from: v1.orientations, to: v4.orientations, delay: 20ms}
  v4-it: {from: v4.spikes, to: it.spikes, delay: 20ms}
  upkeep: {from: v4.disposals, to: it.disposals, delay: 20ms}
  seen: {from: it.evidence, to: search.seen, delay: 10ms}
  verdict: {from: it.decision, to: search.verdict, delay: 10ms}
  steering: {from: it.hypothesis, to: search.hypothesis, delay: 10ms}

answer: search

protocol:
  - {name: study, show: study, learn: true}
  - {name: test, show: probe}

conditions:
  unsteered: {links.steering.enabled: false}
  steered: {}

sweep:
  params.distractors: [0, 2, 5]

analysis: {measures: [search.fixations, search.corrections]}
