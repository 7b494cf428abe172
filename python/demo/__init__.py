"""A made-up furniture maker in a real Tryton, with Troth beside it. `scripts/play-tryton` plays it."""
