# ProbCache (Psaras, Chai and Pavlou, eq. 3), for caches of equal size. A router
# stores a chunk with a probability that depends on its place on the path.

params = {"tw": param(10.0, min = 0.001)}  # the target time window

def keep(router, data):
    c, x = data.path, data.below
    times_in = (c - x + 1) / router.params.tw
    return router.random() < times_in * (x / c)
