version: 1
name: waves-baseline
description: feedback-timing with the baseline model, the robust reading before it was improved for accuracy.
extends: feedback-timing

areas:
  v1: {blank: 0.2, polarity: false, stride: 1, pad: 0}
  v4: {stride: 2, blank_cost: 1, limit: 0, keep: 0}
  it: {pool: 1}
