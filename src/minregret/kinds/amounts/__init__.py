"""Programs in which variables that are not 0-1 have uncertain costs, or rows of the plan alone."""
