"""Changes a fact, from a new rota to a day's leave, and makes the slots follow."""
