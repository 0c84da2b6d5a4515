"""The benchmarks, in a folder for each page of docs/performance.

A section is a module that `run.py` lists. Its docstring is its title and its method, and its
`measure()` yields its rows.
"""
