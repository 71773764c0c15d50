"""One folder or module for each kind of problem, with its class, oracle and exact method."""
