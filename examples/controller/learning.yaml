# A learning agent in Python, against two built-in strategies.
backend: sim
repeat: 3
sweep:
  cache.strategy: [lce, lcd, "controller,command=./agent.py,period=2s"]
