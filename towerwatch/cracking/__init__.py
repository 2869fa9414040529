"""A tower whose bed joints crack, close and crush: a beam of fibres, stepped in time."""
