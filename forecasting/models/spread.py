"""How far demand strays from a forecast."""



def spread_around(history, outlook, mean, rehearsal, rehearsed, progress):
    return mean + 0.15 * mean**2, 0.2 * mean
