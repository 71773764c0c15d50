"""Measure the solvers on public instances, beside published bounds and another package."""
