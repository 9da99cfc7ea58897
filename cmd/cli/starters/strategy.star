# A caching strategy for cachenet: it decides where copies are stored.
# Every router runs it on its own. The language is Starlark, a small Python.
# The manual's page "Scripts" lists all hooks and fields.

# Parameters, with their defaults. Change one with FILE,threshold=3.
params = {"threshold": param(2, min = 1)}

# Called once on each router. What the router must remember goes in router.state.
def start(router):
    # A table is a dict that forgets its oldest entry when it is full.
    router.state["requests"] = router.table(size = 4 * router.capacity)

# Called for a request that the cache could not answer.
def miss(router, request):
    requests = router.state["requests"]
    requests[request.key] = requests.get(request.key, 0) + 1

# Called for a chunk on its way to a consumer. Return True to store it.
# data.below is 1 at the first router below the node that served it.
# router.random() is a seeded random number from 0 to 1, and print() shows a line.
def keep(router, data):
    if router.state["requests"].get(data.key, 0) >= router.params.threshold:
        return True
    router.count("refused")  # the column custom_refused in summary.csv
    return False
