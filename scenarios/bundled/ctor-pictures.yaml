version: 1
name: ctor-pictures
description: A picture's V4 features are tangled and sent through a noisy channel. Can IT untangle them, and name the picture?
seed: 1

params:
  noise: 0.5

stimuli:
  objects: {draw: objects}            # your own pictures: --stimuli FOLDER
  study: {of: objects, views: 4}
  probe: {of: objects, except: study}

areas:
  eye: {kind: retina}
  v1: {kind: v1.gabor, latency: 15ms}
  v4: {kind: v4.features, regions: 5}   # 200 bits
  encoder: {kind: v1.encoder, step: 0.25ms}
  channel: {kind: v4.channel, noise: $noise}
  it: {kind: it.decoder, noise: 1}    # a new view differs from a stored one even in a clean channel
  memory: {kind: memory}

links:
  light: {from: stimulus, to: eye.light}
  optic: {from: eye.picture, to: v1.picture, delay: 35ms}
  v1-v4: {from: v1.orientations, to: v4.orientations, delay: 20ms}
  features: {from: v4.bits, to: [encoder.bits, memory.lesson, it.truth]}
  tangled: {from: encoder.codewords, to: channel.codewords}
  received: {from: channel.symbols, to: it.symbols, delay: 20ms}
  dictionary: {from: memory.dictionary, to: it.dictionary, delay: 20ms}

answer: it

protocol:
  - {name: study, show: study, learn: true}
  - {name: test, show: probe}

sweep:
  params.noise: [0.3, 0.5, 1]
