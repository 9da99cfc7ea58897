# A cooperative strategy. Routers store as in Leave Copy Down, and tell their neighbours
# what they hold. A request that misses goes to a neighbour that has the chunk.

params = {"period": param(0.5, min = 0.001)}  # seconds between announcements

STORED, EVICTED = 1, 0
PER_MESSAGE = 100  # keys

def start(router):
    router.state["holders"] = router.table()  # a neighbour for each key
    router.state["news"] = {}
    router.network.every(router.params.period)

def keep(router, data):
    # A chunk from a neighbour's cache is near enough already.
    return data.first_cache and data.target == ORIGIN

def stored(router, data):
    router.state["news"][data.key] = STORED

def evicted(router, item):
    news = router.state["news"]
    if news.pop(item.key, None) != STORED:  # or else nobody has heard of it yet
        news[item.key] = EVICTED

def tick(router):
    for change in (STORED, EVICTED):
        keys = [key for key, what in router.state["news"].items() if what == change]
        for i in range(0, len(keys), PER_MESSAGE):
            router.network.flood(1, [change] + keys[i:i + PER_MESSAGE])
    router.state["news"] = {}

def hear(router, message):
    holders = router.state["holders"]
    for key in message.body[1:]:
        if message.body[0] == STORED:
            holders[key] = message.from_
        elif holders.get(key) == message.from_:
            holders.pop(key)

def miss(router, request):
    holder = router.state["holders"].get(request.key)
    if request.fresh and holder and router.network.way(holder) not in (request.face, request.upstream):
        request.target = holder
        router.count("detours")

def bounced(router, request):
    router.state["holders"].pop(request.key)
    router.count("vain_detours")
