"""From a file to a shop. `reading` lists the formats, each with `recognises` and `parse`."""
