"""A shop kept in tables, read in three stages: `cells`, a `reading` of them, and a `shop`."""
