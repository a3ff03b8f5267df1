version: 1
extends: predictive-coding
areas:
  error: {start: {seen: 0.5 + 0.5*sin(0.4*column + 0.02*row**2)}}
  it: null
  decision: null
links: {light: null, optic: null, causes-it: null, it-decision: null}
answer: null
conditions: null
protocol: [{name: run, duration: 101ms}]
record: [{signal: causes.r, every: 100ms}]
