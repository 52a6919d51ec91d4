"""Finds the imports that a lecture begins with, which a spare process can do before the lecture is saved.

It follows the run from the first line, through helpers and into `main()`, for as long as no statement could
affect a later import or tell that it has been done already. Whatever it does not know ends the preamble.
`reading` is the way in.
"""
