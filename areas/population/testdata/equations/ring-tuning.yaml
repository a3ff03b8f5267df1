version: 1
extends: ring-tuning
conditions: null
sweep: null
record: [{signal: ring.r, every: 250ms}]
