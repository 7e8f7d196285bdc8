"""A synthetic ocean over the real coastline, for trying Seaway without an account.

Every value is a function of the seed, the place and the time alone, so all regions and blocks are
parts of one ocean. It looks like the sea and predicts nothing about it.
"""
