"""What each command does once `cli.py` has parsed its options: the calls into the model, and what is printed."""
