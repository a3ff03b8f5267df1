version: 1
name: waves-baseline
description: feedback-timing with the baseline model, the robust reading before it was improved for accuracy.
extends: feedback-timing

areas:
  v1: {blank: 0.2, polarity: false, pad: 0}
  v4: {spacing: 1, blank_cost: 1, limit: 0, keep: 0}
  it: {pool: 1}
