version: 1
name: recurrent-timing
description: Does feedback that steers V4's window help to recognise objects that are scaled, turned and shifted?
seed: 1
params:
  colour: false
  readout: false
stimuli:
  objects:
    draw:
      what: objects
      count: 4
      angles: 0deg
      length: 5
      offset: 0
      wavelength: 4
      smooth: false
    labels: [cup, key]
    shift: 0
    clutter: 0
    blur: 0
    contrast: 1
    occlusion: 0
    noise: 0
  study:
    of: objects
    views: 2
    shift: 0
    clutter: 0
    blur: 0
    contrast: 1
    occlusion: 0
    noise: 0
  probe:
    of: objects
    except: study
    scale:
      uniform: [0.7, 1.3]
    rotation:
      uniform: [-30deg, 30deg]
    shift: 10
    noise: 0
    clutter: 0
    blur: 0
    contrast: 1
    occlusion: 0
areas:
  eye:
    kind: retina.cycles
    size: 100
    colour: $colour
    tau: 15ms
    cycle: 25ms
    span: 175ms
  v1:
    kind: v1.cycles
    size: 7
    sigma: 2.8
    aspect: 0.3
    wavelength: 8
    phase: 90deg
    stride: 2
    noise: 0.02
  v4:
    kind: v4.cycles
    limit: 1
    keep: 128
    wave: 1ms
  it:
    kind: it.cycles
    readout: $readout
    shift: 5
    routed_shift: 2
    pool: 4
    guesses: 8
    unchecked: 0.15
    fading: 400ms
    fires_at: 0.1
    temperature: 0.03
    colour_weight: 2
    readout_weight: 0.1
  router:
    kind: router
    steering: guided
    size_prior: 3
    ignore: 0
    ignoring: worst
    memory: 200ms
    change: 0.5
  decision:
    kind: decision
    wait: 80ms
    gain: 10
    normalise: true
    saturation: 0.005
    spike_weight: 0.2
    leak: 12
    inhibition: 2
    noise: 0.02
    bound: 0.7
    bound_on: lead
    half_life: 50ms
    deadline: 350ms
    motor: 100ms
    step: 1ms
    report: 10ms
links:
  light:
    from: stimulus
    to: eye.light
    delay: 0ms
    enabled: true
  optic:
    from: eye.picture
    to: v1.picture
    delay: 25ms
    enabled: true
  v1-v4:
    from: v1.edges
    to: v4.edges
    delay: 20ms
    enabled: true
  v4-it:
    from: v4.volleys
    to: it.volleys
    delay: 4ms
    enabled: true
  upkeep:
    from: v4.view
    to: it.view
    delay: 4ms
    enabled: true
  it-decision:
    from: it.support
    to: decision.support
    delay: 6ms
    enabled: true
  v1-router:
    from: v1.edges
    to: router.edges
    delay: 15ms
    enabled: true
  feedback:
    from: it.guesses
    to: router.guesses
    delay: 4ms
    enabled: true
  scores:
    from: router.scores
    to: it.scores
    delay: 4ms
    enabled: true
  window:
    from: router.window
    to: v4.window
    delay: 4ms
    enabled: true
  opponents:
    from: eye.opponents
    to: v1.opponents
    delay: 25ms
    enabled: true
  blobs:
    from: v1.blobs
    to: v4.blobs
    delay: 20ms
    enabled: true
  hues:
    from: v4.hues
    to: it.hues
    delay: 4ms
    enabled: true
answer: decision
protocol:
  - name: study
    show: study
    learn: true
    repeats: 1
    onset: 0ms
    event_limit: 50000000
  - name: test
    show: probe
    repeats: 1
    learn: false
    onset: 0ms
    event_limit: 50000000
conditions:
  feedback: {}
record:
  - signal: it.activity
    bin: 50ms
    phase: test
    png: false
