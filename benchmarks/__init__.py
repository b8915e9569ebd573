"""Speed, coverage and long simulations. Run one as ``python -m benchmarks.NAME [part ...] [--runs N]``.

To measure the core of another checkout: ``PYTHONPATH=CHECKOUT:. python -P -m benchmarks.NAME``.
"""
