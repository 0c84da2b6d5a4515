"""Lazy sequences of profiles, paths and flip families.

Pickles name the modules `profiles`, `paths` and `flips`, so those keep their names.
"""
