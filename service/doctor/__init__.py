"""`towerwatch doctor`: one look at everything that recording an earthquake depends on."""
