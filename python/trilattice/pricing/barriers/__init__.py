"""Options on how high or low the price gets: barriers and lookbacks."""
