"""Everything that is kept in PostgreSQL. Functions run in the transaction that they are given."""
