"""Programs whose *amounts*, the variables that are not 0-1, are a choice of their own.

That is so if amounts have uncertain costs, or occur in rows that bind only the plan.
"""
