"""The master problems of a 0-1 program, which look for the solution with the least regret."""
