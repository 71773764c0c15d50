"""What a study runs: its config, families, instances and outputs."""
