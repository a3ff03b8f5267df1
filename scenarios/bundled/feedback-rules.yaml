version: 1
name: feedback-rules
description: >-
  When V4 can send only so many spikes a millisecond, does it help to send first those that tell the leading labels
  apart, or to silence those that they all explain?
extends: feedback-timing

areas:
  v4: {bandwidth: 5}
  it: {guesses: 3}

protocol:
  - {name: study, show: study, learn: true}
  - {name: test, show: probe}

conditions:
  feedback: null
  blind: null
  disputed: {areas.v4.rule: disputed}
  disputed-blind: {areas.v4.rule: disputed, areas.v4.modulation: blind}
  explained: {areas.v4.rule: explained}
  explained-blind: {areas.v4.rule: explained, areas.v4.modulation: blind}

sweep:
  areas.v4.bandwidth: [0, 10, 3]
