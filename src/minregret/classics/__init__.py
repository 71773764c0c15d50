"""What paths, spanning trees, selections and assignments share. See docs/classics.md."""
