version: 1
name: categories
description: Is an object that was never studied put in the right category?
extends: recurrent-timing

stimuli:
  objects: {draw: {what: categories, count: 8}}   # or --stimuli LIST, with the columns path, label and object
  study: {of: objects, views: null, step: 2}
  probe: {of: objects, except: null, scale: null, rotation: null, shift: 0}

folds: {by: object}

conditions:
  bank: null
