"""All that turns what people have, a file or a Python object, into a problem."""
