version: 1
name: lif-jump
description: A small recurrent network with exact spike times.

areas:
  drive: {kind: population.replay, size: 30, file: jump/input.csv}
  net:
    kind: population.lif
    size: 60
    tau: 20ms
    rest: -65mV
    reset: -65mV
    threshold: -50mV
    refractory: 2ms

links:
  input: {from: drive.spikes, to: net.input, synapses: {file: jump/input-synapses.csv}}
  recurrent: {from: net.spikes, to: net.input, synapses: {file: jump/synapses.csv}}

protocol:
  - {name: run, duration: 300ms}

record: [net.spikes]
