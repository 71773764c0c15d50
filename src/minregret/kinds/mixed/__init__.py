"""Programs that also have continuous or general integer variables, whose costs are certain."""
