"""What every other package shares: result records, ids and names, safe text and common phrases."""
