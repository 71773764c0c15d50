"""Problems from Python objects: CVXPY models, arrays, DataFrames, dicts and graphs."""
