version: 1
name: bicuculline
description: Does blocking inhibition abolish orientation tuning, as in Sillito's experiments?
extends: orientation-tuning

params: {inhibition: 1}

areas:
  domain: {inhibition: $inhibition}
  column: {inhibition: $inhibition}

sweep:
  params.angle: [0deg, 45deg, 90deg, 135deg]
  params.inhibition: [1, 0.5, 0.25, 0.1, 0]
