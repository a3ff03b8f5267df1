version: 1
name: feedback-cost
description: What does feedback buy, beside a feedforward model that stores more views?
extends: recurrent-timing

stimuli:
  posed:   # each studied view, and eight copies of it
    of: study
    copies:
      - {scale: 0.8}
      - {scale: 1.25}
      - {rotation: -20deg}
      - {rotation: 20deg}
      - {scale: 0.8, rotation: -20deg}
      - {scale: 0.8, rotation: 20deg}
      - {scale: 1.25, rotation: -20deg}
      - {scale: 1.25, rotation: 20deg}

conditions:
  feedforward:
    description: one sweep, with a bound of its own
    areas.eye.span: 25ms
    areas.decision.bound: 0.02
  bank: null
  larger:
    description: one sweep, with each view stored in nine poses
    links.feedback.enabled: false
    areas.eye.span: 25ms
    areas.decision.bound: 0.02
    protocol.study.show: posed

rivals: [larger]
