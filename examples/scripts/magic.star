# MAGIC (Ren et al., 2014): the router on the path that gains most stores the chunk.
# It shows the Note, the rate meter and an eviction rule of the strategy's own.

params = {"window": param(1.0, min = 0.001)}  # seconds over which requests are counted

def start(router):
    router.state["meter"] = router.meter(router.params.window)

def search(router, request):
    router.state["rate"] = router.state["meter"].count(request.key)
    return True

# Each router bids in the Note: the hops that a copy would save, less those that the
# evicted chunk saves now. The serving node copies the Note to the Data.
def miss(router, request):
    if not router.caches:
        return
    gain = router.state["rate"] * request.origin
    if router.full:
        _, loss = router.state["meter"].least()
        gain -= loss
    if gain > request.note.score:
        request.note.pick = request.hop
        request.note.score = gain

def keep(router, data):
    return data.picked

def stored(router, data):
    router.state["meter"].add(data.key, weight = data.origin)

def evicted(router, item):
    router.state["meter"].remove(item.key)

def victim(router):
    key, _ = router.state["meter"].least()
    return key
