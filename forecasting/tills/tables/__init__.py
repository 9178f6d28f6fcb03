"""From the rows that count to the tables of a `Reading`."""
