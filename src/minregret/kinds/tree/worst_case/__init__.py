"""The true maximum regret of a tree: its scorer, its models and its methods."""
