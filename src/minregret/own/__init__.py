"""Users' own algorithms. Of all that they report, only the solution is kept."""
