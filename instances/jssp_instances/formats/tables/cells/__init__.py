"""From files to rows of cells, with numbers and dates in any locale."""
