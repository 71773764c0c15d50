"""The worker process of a solve, and the watchdog that ends it at its limits."""
