"""What the records show: the dataset, statistics and the verdicts on the claims."""
