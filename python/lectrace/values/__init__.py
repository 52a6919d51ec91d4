"""The one value model: `rules` say how an object is read, `heap` records it over time, `store` reads it back."""
