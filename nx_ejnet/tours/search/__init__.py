"""The longest tour: methods that find longer ones, and methods that lower the bound."""
