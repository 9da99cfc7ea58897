# Leave Copy Down (Laoutaris, Che and Stavrakakis, 2006): the first cache below the
# node that served a chunk stores it.

def keep(router, data):
    return data.first_cache
