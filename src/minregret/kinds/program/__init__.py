"""0-1 programs: their structure, oracles and models, the master, and the exact method."""
