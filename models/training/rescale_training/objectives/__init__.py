"""What each kind of model is shown in training, and what it minimises."""
