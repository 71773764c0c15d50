"""The solvers of a 0-1 program in one scenario, among which its oracle chooses."""
