"""The science and the data it reads."""
