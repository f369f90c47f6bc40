"""The jobs that users ask for, each of which takes the other packages through their stages in order."""
