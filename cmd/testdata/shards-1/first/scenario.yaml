version: 1
description: Does feedback from IT to V4 speed up recognition?
seed: 1
stimuli:
  objects:
    draw:
      what: objects
      count: 5
      size: 32
      angles: 0deg
      length: 5
      offset: 0
      wavelength: 4
      smooth: false
    labels:
      first: 2
    shift: 0
    clutter: 0
    blur: 0
    contrast: 1
    occlusion: 0
    noise: 0
  study:
    of: objects
    views: 4
    shift: 0
    clutter: 0
    blur: 0
    contrast: 1
    occlusion: 0
    noise: 0
  probe:
    of: objects
    except: study
    noise: 0
    shift: 2
    clutter: 0
    blur: 0
    contrast: 1
    occlusion: 0
areas:
  eye:
    kind: retina
    size: 32
    levels: 11
  v1:
    kind: v1.gabor
    size: 7
    sigma: 2.8
    aspect: 0.3
    wavelength: 8
    phase: 90deg
    blank: 0.15
    polarity: true
    stride: 2
    pad: 3
    latency: 0ms
  v4:
    kind: v4.features
    wave: 10ms
    stride: 1
    metric: circular
    blank_cost: 2
    relative: false
    beta: 0.1
    limit: 1
    keep: 128
    epsilon: 0.1
    latency: waves
    bandwidth: 0
    persistence: 100ms
    rule: predicted
    modulation: targeted
    stop_at: 0
    regions: 4
  it:
    kind: it.objects
    threshold: auto
    match: pooled
    shift: 5
    pool: 4
    false_alarms: 0.1
    guesses: 1
    wait: 0ms
    temperature: 0.003
links:
  light:
    from: stimulus
    to: eye.light
    delay: 0ms
    enabled: true
  optic:
    from: eye.picture
    to: v1.picture
    delay: 45ms
    enabled: true
  v1-v4:
    from: v1.orientations
    to: v4.orientations
    delay: 25ms
    enabled: true
  v4-it:
    from: v4.spikes
    to: it.spikes
    delay: 4ms
    enabled: true
  feedback:
    from: it.hypothesis
    to: v4.modulation
    delay: 4ms
    enabled: true
  upkeep:
    from: v4.disposals
    to: it.disposals
    delay: 4ms
    enabled: true
answer: it
protocol:
  - name: study
    show: study
    learn: true
    repeats: 1
    onset: 0ms
    event_limit: 50000000
  - name: test
    show: probe
    onset: 40ms
    learn: false
    repeats: 1
    event_limit: 50000000
conditions:
  feedforward:
    links.feedback.enabled: false
  feedback: {}
name: s
