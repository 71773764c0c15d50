"""What a study needs to run a user's program, and to learn which files an algorithm reads."""
