"""The compiled inner loops for the true regret of a tree."""
