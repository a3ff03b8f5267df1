version: 1
extends: cobahh
areas:
  exc: {size: 16, refractory: v > -40*mV, start: {v: (-65 + i) * mV, ge: (10 + 3*i) * nS, gi: 0}}
  inh: {size: 4, start: {v: -70*mV, ge: 5*i*nS, gi: 0}}
links:
  excite: {synapses: {probability: null, condition: (i + j) % 2 == 0}}
  inhibit: {synapses: {probability: null, condition: (i + j) % 4 == 1}}
protocol: [{name: run, duration: 100ms}]
record: [exc.spikes, inh.spikes]
