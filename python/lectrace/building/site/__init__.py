"""What a site holds, and the ways of writing it out."""
