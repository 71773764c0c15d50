"""One room for each kind of problem, with its class, its oracle and its exact method."""
