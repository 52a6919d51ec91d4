"""One module for each family of types. A reader turns an object into a `Reading`."""
