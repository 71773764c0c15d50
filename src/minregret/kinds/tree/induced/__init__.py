"""`exact` for the thesis's induced regret of a tree."""
