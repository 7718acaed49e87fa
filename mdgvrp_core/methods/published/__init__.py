"""The five published methods and their baselines: a package for each paper, and what they share.

`bench` holds and judges a working plan, `drafts` and `moves` change it, `building` adds orders to
it, `lane` spends one thread's budget, and `runner` runs the lanes. Every limit is hard throughout.
"""
