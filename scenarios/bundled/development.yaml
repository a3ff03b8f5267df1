version: 1
name: development
description: >-
  From empty V4 and IT, with no labels (Tarasenko's Figs. 13–15). Which features survive, and how many views does
  IT need to store?
extends: waves-baseline

stimuli:
  study: {views: null, step: 2}

areas:
  it: {threshold: 0.3}

protocol:
  - {name: grow, show: study, learn: unlabelled}
  - {name: test, show: probe}

conditions: null

record:
  - v4.ages
  - {signal: v4.dictionary, first: 1}

analysis: {measures: [v4.features, v4.features_grown, it.views]}
