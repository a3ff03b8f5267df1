version: 1
name: backward-masking
description: A mask cuts off the later waves. Does feedback, by sending spikes early, rescue recognition?
extends: feedback-timing

stimuli:
  masks: {draw: masks}

protocol:
  - {name: study, show: study, learn: true}
  - name: test
    show: probe
    exposure: 5ms
    duration: 400ms
    with:
      - {name: mask, show: masks, onset: 15ms, exposure: 100ms}

sweep:
  protocol.test.with.mask.onset: [5ms, 15ms, 25ms, 45ms, 85ms]
