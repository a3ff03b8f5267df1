version: 1
name: rsvp
description: In a rapid stream of pictures, does a first target make a second one harder to name?
extends: recurrent-timing

params:
  first: [hand-fist, hand-horns, hand-open, hand-victory]
  second: [bottle, cup, hammer, key]
  others: [hand-pointing, duck, teapot, chair]

stimuli:
  first: {of: objects, except: study, labels: {names: $first}, step: 2}
  second: {of: objects, except: study, labels: {names: $second}}
  others: {of: objects, except: study, labels: {names: $others}}
  probe: null

areas:
  second: {kind: decision, wait: 80ms}

links:
  it-second: {from: it.support, to: second.support, delay: 6ms}

protocol:
  - {name: study, show: study, learn: true}
  - name: test
    show: first
    repeats: 4
    vary: {lag: {choice: [1, 2, 3, 5, 8]}}
    rsvp: {show: others, rate: 10Hz, items: 12, position: 3}
    task: {between: $first}
    with: [{name: t2, show: second, lag: $lag, answer: second, task: {between: $second}}]

conditions:
  blind: null
  bank: null

analysis: {by: lag}
