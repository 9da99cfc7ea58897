# A replacement policy for cachenet: it decides what a full cache evicts.
# Every router runs it on its own. The language is Starlark, a small Python.
# The manual's page "Scripts" lists all hooks and fields.

# Parameters, with their defaults. Change one with FILE,bonus=0.5.
params = {"bonus": param(0.2, min = 0)}

# Called each time that a chunk is stored or hit. The chunk with the least priority
# leaves a full cache, even if it is the new one; of equals, the oldest leaves.
# item.cost is its hops from the origin, and router.state is this router's own dict.
def priority(router, item):
    if item.hits == 1:
        router.count("first_hits")  # the column custom_first_hits in summary.csv

    # The time of its last use, as in LRU, and some seconds more for its first hits.
    return router.now + router.params.bonus * min(item.hits, 10)
