"""The largest input that the readers accept. All lie far above what can be solved."""

MAX_FILE_BYTES = 2**29  # after decompression
MAX_VARIABLES = 10**7
MAX_CONSTRAINTS = 10**7
MAX_NUMBER = 1e14  # a double holds every integer up to here, and sums of them
