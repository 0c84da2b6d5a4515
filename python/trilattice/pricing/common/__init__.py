"""What every product shares: its checked terms, and the way from trees to their limit."""
