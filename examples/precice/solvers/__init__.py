"""A fluid solver and a wall solver for the upper half of a channel. They know nothing of preCICE.

Both have Taylor-Hood or biquadratic elements on a regular grid, and backward differences in time.
"""
