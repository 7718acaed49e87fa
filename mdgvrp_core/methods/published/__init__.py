"""The five published methods and their baselines: a package for each paper, and what they share.

`local_search` holds and judges a working plan, `proposals` and `moves` change it, `building` adds
orders to it, `thread` spends one thread's budget, and `runner` runs them all. Every limit is hard.
"""
