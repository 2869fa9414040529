"""Deconvolution interferometry: from shaking to wave velocities.

The method follows Garcia-Macias and Ubertini's interferometry of masonry towers;
docs/methods/waves.md says where and why it departs from them.
"""
