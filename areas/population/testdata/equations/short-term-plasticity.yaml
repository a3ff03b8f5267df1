version: 1
extends: short-term-plasticity
record: [train.spikes, {signal: depressed.v, every: 10ms}, {signal: facilitated.v, every: 10ms}]
