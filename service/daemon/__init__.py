"""The daemon's process: `station` records each tower to the spool, and `courier` empties it."""
