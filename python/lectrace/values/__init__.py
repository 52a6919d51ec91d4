"""The one value model: `rules` read an object, `heap` records it over time, `store` reads it back."""
