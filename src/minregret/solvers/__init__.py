"""The solver layer: the only code that talks to SCIP or HiGHS."""
