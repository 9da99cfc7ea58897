# Least Recently Used, as a replacement policy. It counts uses instead of reading
# router.now, since two of them can happen at the same time.

def priority(router, item):
    router.state["uses"] = router.state.get("uses", 0) + 1
    return router.state["uses"]
