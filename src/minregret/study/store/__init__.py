"""What a study keeps: records, where they lie, whether they are current, and archives."""
