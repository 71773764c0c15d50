"""The reproduction of the thesis: instances, records, tables, statistics and the report."""
