"""The `inspect…` calls. They read values by the same rules as the variable panel."""
