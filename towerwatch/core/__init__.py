"""What every part needs: records, units, errors, arrays, statistics and the particle swarm."""
