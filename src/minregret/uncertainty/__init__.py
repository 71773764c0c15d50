"""Which costs can occur, how a solution is scored over them, and scenario generation."""
